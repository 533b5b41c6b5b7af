# Against an installed wheel:
#   cmake -S . -B build -Dpywb_DIR="$(python -c 'import pywb; print(pywb.get_cmake_dir())')"
# From the sources, with no Python:
#   cmake -S . -B build -DPYWB_SOURCE=../../src/cpp
cmake_minimum_required(VERSION 3.18)
project(fit_aarset LANGUAGES CXX)

set(PYWB_SOURCE "" CACHE PATH "pywb's src/cpp, to build the core here")
if(PYWB_SOURCE)
  add_subdirectory(${PYWB_SOURCE} pywb)
else()
  find_package(pywb REQUIRED)
endif()

add_executable(fit_aarset fit_aarset.cpp)
target_link_libraries(fit_aarset PRIVATE pywb::pywb)
