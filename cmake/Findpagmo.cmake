# Finds pagmo, built with Eigen for its CMA-ES, as pagmo::pagmo. Its own package cannot be optional:
# it stops the whole configuration when one of its dependencies is missing.

find_path(PAGMO_INCLUDE_DIR pagmo/config.hpp)
find_library(PAGMO_LIBRARY pagmo)
find_path(PAGMO_EIGEN_DIR Eigen/Dense PATH_SUFFIXES eigen3)
if(PAGMO_INCLUDE_DIR)
  file(READ ${PAGMO_INCLUDE_DIR}/pagmo/config.hpp pagmo_config)
  string(REGEX MATCH "#define PAGMO_WITH_EIGEN3" pagmo_with_eigen "${pagmo_config}")
  string(REGEX MATCH "#define PAGMO_VERSION \"([0-9.]+)" found "${pagmo_config}")
  set(pagmo_VERSION ${CMAKE_MATCH_1})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(pagmo VERSION_VAR pagmo_VERSION
  REQUIRED_VARS PAGMO_LIBRARY PAGMO_INCLUDE_DIR PAGMO_EIGEN_DIR pagmo_with_eigen)
if(pagmo_FOUND)
  add_library(pagmo::pagmo UNKNOWN IMPORTED)
  set_target_properties(pagmo::pagmo PROPERTIES
    IMPORTED_LOCATION ${PAGMO_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES "${PAGMO_INCLUDE_DIR};${PAGMO_EIGEN_DIR}"
    INTERFACE_LINK_LIBRARIES Boost::serialization)
  # Eigen allocates in another way under -mavx, and we free what the library allocates. Debian's and
  # conda-forge's are built without it, whatever flags this build has.
  get_filename_component(pagmo_prefix ${PAGMO_INCLUDE_DIR} DIRECTORY)
  if(pagmo_prefix STREQUAL /usr OR EXISTS ${pagmo_prefix}/conda-meta)
    target_compile_definitions(pagmo::pagmo INTERFACE
      EIGEN_MAX_ALIGN_BYTES=16 EIGEN_MALLOC_ALREADY_ALIGNED=1)
  endif()
endif()
