cmake_minimum_required(VERSION 3.20)
project(blinksweep
  VERSION 1.3.0
  DESCRIPTION "Parameter sweeps of the Kim-Lim cerebellar ring network for eyeblink conditioning"
  LANGUAGES C CXX)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  message(FATAL_ERROR "blinksweep needs Linux, and this build is for ${CMAKE_SYSTEM_NAME}. Build it "
          "on a cluster, or in a Linux container or virtual machine, such as WSL 2 on Windows.")
endif()

option(BLINKSWEEP_TESTS "Build the tests (needs GoogleTest and RapidCheck)" OFF)
option(BLINKSWEEP_BENCH "Build the benchmarks (needs Google Benchmark)" OFF)
option(BLINKSWEEP_WERROR "Treat compiler warnings as errors" "$ENV{BLINKSWEEP_WERROR}")
option(BLINKSWEEP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(CMAKE_UNITY_BUILD "Compile each part as one file, which is about three times as quick" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# The compiler may not fuse a multiply and an add by itself: the bits would depend on the target.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow
                    -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # false alarms inside std::string
endif()
if(BLINKSWEEP_WERROR)
  add_compile_options(-Werror)
endif()
if(BLINKSWEEP_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)

add_subdirectory(src)
include(cmake/Install.cmake)

if(BLINKSWEEP_TESTS)
  enable_testing()
  add_subdirectory(tests)
  include(cmake/HeaderCheck.cmake)
endif()
if(BLINKSWEEP_BENCH)
  add_subdirectory(bench)
endif()
