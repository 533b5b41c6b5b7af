# The core's own tests, which need no Python. With pywb_DIR they run against an installed package, and
# otherwise they build the core as a subdirectory.
cmake_minimum_required(VERSION 3.18)
project(pywb_core_tests LANGUAGES C CXX)

option(PYWB_FUZZ "Build the libFuzzer program too. It needs Clang" OFF)
set(core ${CMAKE_CURRENT_SOURCE_DIR}/../../src/cpp)
if(pywb_DIR)
  find_package(pywb REQUIRED)
else()
  add_subdirectory(${core} pywb)
endif()
find_package(Threads REQUIRED)

add_library(exercise OBJECT fuzz/exercise.cpp fuzz/analyses.cpp fuzz/studies.cpp fuzz/from_c.cpp)
target_link_libraries(exercise PUBLIC pywb::pywb)

# The reader of text files is in the Python bridge, but needs no Python.
add_library(exercise_text OBJECT fuzz/text.cpp)
target_include_directories(exercise_text PRIVATE ${core}/../pywb/_bindings)
target_compile_features(exercise_text PUBLIC cxx_std_17)

file(GLOB tests CONFIGURE_DEPENDS test_*.cpp)
add_executable(core_tests main.cpp ${tests})
target_link_libraries(core_tests PRIVATE exercise exercise_text Threads::Threads)
# These two test internal code, which is what differs most between machines.
set_source_files_properties(test_vector_maths.cpp test_cpu_quota.cpp PROPERTIES INCLUDE_DIRECTORIES ${core})
target_compile_definitions(core_tests PRIVATE FOUND_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/found")

# It replaces operator new, so it is a program of its own.
add_executable(memory_tests main.cpp exhaustion.cpp)
target_link_libraries(memory_tests PRIVATE pywb::pywb Threads::Threads)

add_executable(c_tests from_c.c)
target_link_libraries(c_tests PRIVATE pywb::pywb $<$<PLATFORM_ID:Linux>:m>)
set_target_properties(c_tests PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF LINKER_LANGUAGE CXX)

if(NOT MSVC)
  target_compile_options(c_tests PRIVATE -pedantic)
  foreach(target exercise exercise_text core_tests memory_tests c_tests)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Werror)
  endforeach()
endif()

if(PYWB_FUZZ)
  add_executable(fuzz fuzz/target.cpp)
  target_link_libraries(fuzz PRIVATE exercise)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
  add_executable(fuzz_diagram fuzz/diagram_target.cpp)
  target_link_libraries(fuzz_diagram PRIVATE pywb::pywb)
  target_include_directories(fuzz_diagram PRIVATE ${core})
  target_link_options(fuzz_diagram PRIVATE -fsanitize=fuzzer)
  add_executable(fuzz_text fuzz/text_target.cpp)
  target_link_libraries(fuzz_text PRIVATE exercise_text)
  target_link_options(fuzz_text PRIVATE -fsanitize=fuzzer)
endif()
