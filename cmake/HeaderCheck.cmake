# The target check_headers compiles each header alone: a public one with what its part gives its
# users, and a private one with what the part's own sources have.

add_custom_target(check_headers)

function(add_header_check name folder)
  file(GLOB_RECURSE headers RELATIVE ${folder} ${folder}/*.hpp)
  set(sources "")
  foreach(header IN LISTS headers)
    set(source ${PROJECT_BINARY_DIR}/headers/${name}/${header}.cpp)
    file(CONFIGURE OUTPUT ${source} CONTENT "#include \"${header}\"\n")
    list(APPEND sources ${source})
  endforeach()
  if(sources)
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${sources})
    set_target_properties(${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON EXPORT_COMPILE_COMMANDS OFF
                                             UNITY_BUILD OFF)
    target_compile_options(${name} PRIVATE -O0)
    target_link_libraries(${name} PRIVATE ${ARGN})
    add_dependencies(check_headers ${name})
  endif()
endfunction()

file(GLOB parts RELATIVE ${PROJECT_BINARY_DIR}/views ${PROJECT_BINARY_DIR}/views/*)
foreach(part IN LISTS parts)
  set(library blinksweep_${part})
  add_header_check(public_headers_${part} ${PROJECT_BINARY_DIR}/views/${part}/include ${library})

  get_property(used TARGET ${library} PROPERTY LINK_LIBRARIES)
  add_header_check(private_headers_${part} ${PROJECT_BINARY_DIR}/views/${part}/src ${used})
  if(TARGET private_headers_${part})
    foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS)
      get_property(value TARGET ${library} PROPERTY ${property})
      set_property(TARGET private_headers_${part} PROPERTY ${property} "${value}")
    endforeach()
  endif()
endforeach()
