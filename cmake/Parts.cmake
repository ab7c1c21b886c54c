# add_part(PART [USES part...]) makes the library blinksweep_PART from src/PART.
#
# A part never gets include/ or src/ as a search path. It gets a folder of links to its own
# headers, and the like folders of the parts that it uses, so any other include fails to compile.

set(CMAKE_OPTIMIZE_DEPENDENCIES ON)  # a static library need not wait for those that it uses

set(views ${PROJECT_BINARY_DIR}/views)
file(REMOVE_RECURSE ${views})

function(link_files from to)
  file(GLOB names CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${from} ${from}/*)
  file(MAKE_DIRECTORY ${to})
  foreach(name IN LISTS names)
    file(CREATE_LINK ${from}/${name} ${to}/${name} SYMBOLIC)
  endforeach()
endfunction()

# For code that handles text, files and messages. Full optimisation would nearly double its time to
# compile.
function(optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# NUMERICAL says that its speed matters.
# HEADERS names the folder of include/blinksweep that the part exports, if it is not PART.
# SHARES names the parts whose private headers it may also see.
function(add_part part)
  cmake_parse_arguments(PARSE_ARGV 1 arg NUMERICAL HEADERS "USES;SHARES")
  if(NOT arg_HEADERS)
    set(arg_HEADERS ${part})
  endif()
  string(REPLACE / _ name ${part})
  link_files(${PROJECT_SOURCE_DIR}/include/blinksweep/${arg_HEADERS}
             ${views}/${name}/include/blinksweep/${arg_HEADERS})
  foreach(seen IN LISTS part arg_SHARES)
    link_files(${PROJECT_SOURCE_DIR}/src/${seen} ${views}/${name}/src/${seen})
  endforeach()

  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${part}/*.cpp)
  add_library(blinksweep_${name} STATIC ${sources})
  # A file of vector kernels includes itself once for each instruction set, so it stays apart.
  foreach(source IN LISTS sources)
    file(STRINGS ${source} kernels REGEX "^#define HWY_TARGET_INCLUDE")
    if(kernels)
      set_property(SOURCE ${source} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
  if(NOT arg_NUMERICAL)
    optimise_lightly(blinksweep_${name})
  endif()
  target_include_directories(blinksweep_${name}
    PUBLIC ${views}/${name}/include
    PRIVATE ${views}/${name}/src)
  list(APPEND arg_USES ${arg_SHARES})
  list(TRANSFORM arg_USES REPLACE / _)
  list(TRANSFORM arg_USES PREPEND blinksweep_)
  target_link_libraries(blinksweep_${name} PUBLIC ${arg_USES})
endfunction()
