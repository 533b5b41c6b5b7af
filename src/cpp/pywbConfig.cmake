# What find_package(pywb) reads. It defines the target pywb::pywb.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/pywbTargets.cmake)

# CMake drops a program's path to its libraries when it installs the program. This one stays, unless
# pywb_NO_RPATH is set for a program that ships with its own copy of the library.
get_target_property(pywb_kind pywb::pywb TYPE)
if(UNIX AND pywb_kind STREQUAL "SHARED_LIBRARY" AND NOT pywb_NO_RPATH)
  # The dot keeps it apart from the same folder in the path that CMake drops.
  set_target_properties(pywb::pywb PROPERTIES INTERFACE_LINK_OPTIONS "LINKER:-rpath,$<TARGET_FILE_DIR:pywb::pywb>/.")
endif()
unset(pywb_kind)
