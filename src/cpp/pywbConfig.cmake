# What find_package(pywb) reads. It defines the target pywb::pywb.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/pywbTargets.cmake)
