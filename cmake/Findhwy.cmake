# Finds Highway, as hwy::hwy. Its first 1.0 releases install no CMake package of their own.

find_package(hwy ${hwy_FIND_VERSION} CONFIG QUIET)
if(hwy_FOUND)
  return()
endif()

find_path(HWY_INCLUDE_DIR hwy/highway.h)
find_library(HWY_LIBRARY hwy)
set(hwy_VERSION 0)
if(HWY_INCLUDE_DIR)
  file(GLOB headers ${HWY_INCLUDE_DIR}/hwy/base.h ${HWY_INCLUDE_DIR}/hwy/highway.h)
  foreach(header IN LISTS headers)
    file(STRINGS ${header} lines REGEX "^#define HWY_(MAJOR|MINOR|PATCH) ")
    if(lines)
      string(REGEX MATCHALL "[0-9]+" numbers "${lines}")
      list(JOIN numbers . hwy_VERSION)
    endif()
  endforeach()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(hwy REQUIRED_VARS HWY_LIBRARY HWY_INCLUDE_DIR
                                  VERSION_VAR hwy_VERSION)
if(hwy_FOUND)
  add_library(hwy::hwy UNKNOWN IMPORTED)
  set_target_properties(hwy::hwy PROPERTIES
    IMPORTED_LOCATION ${HWY_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${HWY_INCLUDE_DIR})
else()
  # The next try may be given a newer one.
  unset(HWY_INCLUDE_DIR CACHE)
  unset(HWY_LIBRARY CACHE)
endif()
