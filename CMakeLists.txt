# The Python package: the core as one shared library, and the two bridges that link to it. setup.py drives this.
cmake_minimum_required(VERSION 3.18)
project(pywb LANGUAGES CXX)

option(PYWB_INCREMENTAL "Make rebuilds quick, at the cost of a slower first build" OFF)

# The bridges need no new link when only the core's code has changed.
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
set(BUILD_SHARED_LIBS ON)
set(pywb_library_dir pywb)
set(pywb_runtime_dir pywb)
set(pywb_include_dir pywb/include)
set(pywb_cmake_dir pywb/cmake)
add_subdirectory(src/cpp)

if(CMAKE_CROSSCOMPILING)
  # The other system's Python cannot be run, so this one's runs Cython.
  set(cython_python ${Python_EXECUTABLE})
  unset(Python_EXECUTABLE CACHE)
  set(PYBIND11_USE_CROSSCOMPILING ON)
  find_package(Python REQUIRED COMPONENTS Development.Module)
else()
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  set(cython_python ${Python_EXECUTABLE})
endif()
find_package(pybind11 CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS src/pywb/_bindings/*.cpp)
pybind11_add_module(_core NO_EXTRAS ${bindings})
target_include_directories(_core PRIVATE src/cpp)
# pybind11's headers take longer to compile than the bindings do, so they are compiled once: ahead of time if
# single files are to be rebuilt, and otherwise by joining all the bindings in one file.
if(PYWB_INCREMENTAL)
  target_precompile_headers(_core PRIVATE <pybind11/pybind11.h> <pybind11/numpy.h> <pybind11/stl.h>)
else()
  set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

set(capi ${CMAKE_CURRENT_SOURCE_DIR}/src/pywb/capi)
add_custom_command(
  OUTPUT capi.cpp
  COMMAND ${cython_python} -m cython --cplus --module-name pywb.capi -o capi.cpp ${capi}.pyx
  DEPENDS ${capi}.pyx ${capi}.pxd)
Python_add_library(capi MODULE WITH_SOABI ${CMAKE_CURRENT_BINARY_DIR}/capi.cpp)

foreach(bridge _core capi)
  pywb_configure(${bridge})
  target_link_libraries(${bridge} PRIVATE pywb::pywb)
  set_target_properties(${bridge} PROPERTIES INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>")
endforeach()

install(TARGETS _core capi LIBRARY DESTINATION pywb RUNTIME DESTINATION pywb)
