# Refuses a Boost.MPI or an HDF5 that was built for another kind of MPI. Such a set may link, and
# then crashes at its first call.
#
# There are two kinds: Open MPI, and MPICH with its relatives. Only Open MPI's handles are symbols,
# so a library that was built for it names some.

include(CheckCXXSymbolExists)
include(CMakePushCheckState)

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_CXX)
set(CMAKE_REQUIRED_QUIET ON)
check_cxx_symbol_exists(OPEN_MPI mpi.h BLINKSWEEP_OPEN_MPI)
cmake_pop_check_state()

set(other_kind "MPICH or a relative")
set(own_kind "${other_kind}")
if(BLINKSWEEP_OPEN_MPI)
  set(own_kind "Open MPI")
endif()

set(mixed "")
# Looks at the first of the libraries, which may be a file or a target.
function(compare_mpi name library)
  if(TARGET ${library})
    get_target_property(library ${library} LOCATION)
  endif()
  if(NOT EXISTS ${library})
    return()
  endif()
  file(STRINGS ${library} handle REGEX "ompi_mpi_" LIMIT_COUNT 1)
  set(kind "${other_kind}")
  if(handle)
    set(kind "Open MPI")
  endif()
  if(NOT kind STREQUAL own_kind)
    set(mixed "${mixed}\n  ${name} (${library}) is built for ${kind}" PARENT_SCOPE)
  endif()
endfunction()

compare_mpi(Boost.MPI Boost::mpi)
compare_mpi(HDF5 ${HDF5_C_LIBRARIES} hdf5::hdf5)
if(mixed)
  message(FATAL_ERROR "The MPI (${MPI_CXX_COMPILER}) is ${own_kind}, but:${mixed}\n"
          "All three must be of one kind. Choose them with MPI_CXX_COMPILER, Boost_ROOT and "
          "HDF5_ROOT, and configure in a new folder. Debian has Boost.MPI for Open MPI only.")
endif()
