# cmake -S . -B build -Dpywb_DIR="$(python -c 'import pywb; print(pywb.get_cmake_dir())')"
cmake_minimum_required(VERSION 3.18)
project(b10 LANGUAGES C)

find_package(pywb REQUIRED)
add_executable(b10 b10.c)
target_link_libraries(b10 PRIVATE pywb::pywb)
install(TARGETS b10)
