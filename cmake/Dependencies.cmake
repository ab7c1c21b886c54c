# Finds every library, and names all that are missing in one message.

list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})

set(missing "")
macro(need found what package)
  if(NOT ${found})
    string(APPEND missing "\n  ${what}: install ${package}")
  endif()
endmacro()

find_package(OpenMP QUIET COMPONENTS CXX)
need(OpenMP_CXX_FOUND "OpenMP" "g++, or libomp-dev for Clang")

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS C CXX)
need(MPI_CXX_FOUND "MPI" "libopenmpi-dev and openmpi-bin")

if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()
find_package(Boost 1.71 QUIET COMPONENTS mpi serialization program_options)
need(Boost_FOUND "Boost.MPI and Boost.Program_options, 1.71 or later"
     "libboost-mpi-dev, libboost-serialization-dev and libboost-program-options-dev")

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10.7 QUIET COMPONENTS C HL)
need(HDF5_FOUND "parallel HDF5, 1.10.7 or later" "libhdf5-openmpi-dev")
if(HDF5_FOUND)
  need(HDF5_IS_PARALLEL "parallel HDF5 (the one in ${HDF5_INCLUDE_DIRS} is serial)"
       "libhdf5-openmpi-dev, or set HDF5_ROOT to a parallel build, and configure in a new folder")
  # H5Pset_file_locking came with 1.10.7, but reached the next series only with 1.12.1.
  if(HDF5_VERSION VERSION_GREATER_EQUAL 1.11 AND HDF5_VERSION VERSION_LESS 1.12.1)
    string(APPEND missing "\n  another HDF5 (the one here is ${HDF5_VERSION}, which cannot turn its "
           "file locks off): install 1.12.1 or later, or a 1.10 from 1.10.7 on")
  endif()
endif()

find_package(ZLIB QUIET)
need(ZLIB_FOUND "zlib" "zlib1g-dev")

find_package(Iconv QUIET)
need(Iconv_FOUND "iconv" "libc6-dev")

find_package(yaml-cpp 0.7 QUIET)
need(yaml-cpp_FOUND "yaml-cpp, 0.7 or later" "libyaml-cpp-dev")
if(TARGET yaml-cpp AND NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp INTERFACE IMPORTED)
  target_link_libraries(yaml-cpp::yaml-cpp INTERFACE yaml-cpp)
endif()

find_package(nlohmann_json 3.9 QUIET)
need(nlohmann_json_FOUND "nlohmann/json, 3.9 or later" "nlohmann-json3-dev")

find_package(fmt 8 QUIET)
need(fmt_FOUND "{fmt}, 8 or later" "libfmt-dev")

find_package(muparser 2.3 QUIET)
need(muparser_FOUND "muparser, 2.3 or later" "libmuparser-dev")

option(BLINKSWEEP_FIT "Build the command fit, if pagmo is found" ON)
if(BLINKSWEEP_FIT)
  find_package(pagmo 2.16 QUIET)
  if(NOT pagmo_FOUND)
    message(NOTICE "pagmo with Eigen was not found, so 'blinksweep fit' is left out; "
                   "install libpagmo-dev and libeigen3-dev to have it")
  endif()
endif()

find_package(hwy 1.0 QUIET)
if(hwy_VERSION AND NOT hwy_FOUND)
  set(old_highway " (the one here is ${hwy_VERSION})")
endif()
need(hwy_FOUND "Highway, 1.0 or later${old_highway}" "libhwy-dev")

include(Random123)
need(RANDOM123_INCLUDE_DIR "Random123${random123_failure}"
     "librandom123-dev, or unpack it and add its folder to CMAKE_PREFIX_PATH")

if(BLINKSWEEP_TESTS)
  find_package(GTest QUIET)
  need(GTest_FOUND "GoogleTest" "libgtest-dev and libgmock-dev")
  find_path(RAPIDCHECK_INCLUDE_DIR rapidcheck.h)
  find_library(RAPIDCHECK_LIBRARY rapidcheck)
  need(RAPIDCHECK_LIBRARY "RapidCheck" "librapidcheck-dev")
endif()

if(BLINKSWEEP_BENCH)
  find_package(benchmark QUIET)
  need(benchmark_FOUND "Google Benchmark" "libbenchmark-dev")
endif()

if(missing)
  message(FATAL_ERROR "blinksweep needs these (the package names are Debian's):${missing}\n"
          "scripts/install-packages installs them. Without root, use environment.yml or your "
          "site's modules, as docs/clusters.md shows.")
endif()

include(SameMpi)
