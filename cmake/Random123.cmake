# Sets RANDOM123_INCLUDE_DIR to the installed Random123, or else to a download of a pinned release.
# If there is neither, random123_failure says why.

set(RANDOM123_URL https://github.com/DEShawResearch/random123/archive/refs/tags/v1.14.0.tar.gz
    CACHE STRING "Where to get Random123 if it is not installed; empty forbids the download")
set(RANDOM123_SHA256 effafd8656b18030b2a5b995cd3650c51a7c45052e6e1c21e48b9fa7a59d926e
    CACHE STRING "The checksum of that archive")
set(random123_folder ${PROJECT_BINARY_DIR}/random123)

# FetchContent would stop at a failure, before the other missing libraries are named.
function(download_random123)
  set(archive ${random123_folder}/archive)
  file(DOWNLOAD ${RANDOM123_URL} ${archive} STATUS status TIMEOUT 60)
  list(POP_FRONT status code)
  if(NOT code EQUAL 0)
    set(random123_failure " (cannot download ${RANDOM123_URL}: ${status})" PARENT_SCOPE)
    return()
  endif()
  file(SHA256 ${archive} checksum)
  if(NOT checksum STREQUAL RANDOM123_SHA256)
    set(random123_failure " (${RANDOM123_URL} has the wrong checksum)" PARENT_SCOPE)
    return()
  endif()
  file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${random123_folder}/release)
  file(GLOB include ${random123_folder}/release/*/include)
  set(RANDOM123_INCLUDE_DIR ${include} CACHE PATH "The folder that holds Random123/" FORCE)
endfunction()

find_path(RANDOM123_INCLUDE_DIR Random123/threefry.h)
if(NOT RANDOM123_INCLUDE_DIR AND NOT RANDOM123_URL STREQUAL "")
  download_random123()
endif()

# A compiler with its own system headers, as conda's, must not be shown all of /usr/include.
if(RANDOM123_INCLUDE_DIR AND NOT RANDOM123_INCLUDE_DIR IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
  file(MAKE_DIRECTORY ${random123_folder}/include)
  file(CREATE_LINK ${RANDOM123_INCLUDE_DIR}/Random123 ${random123_folder}/include/Random123 SYMBOLIC)
  set(RANDOM123_INCLUDE_DIR ${random123_folder}/include)
endif()
