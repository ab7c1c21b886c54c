include(${PROJECT_SOURCE_DIR}/cmake/Parts.cmake)

add_part(support)
set(stamp ${CMAKE_CURRENT_BINARY_DIR}/program.cpp)
add_custom_target(stamp_version
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${stamp} -P ${PROJECT_SOURCE_DIR}/cmake/StampVersion.cmake
  BYPRODUCTS ${stamp} VERBATIM)
target_sources(blinksweep_support PRIVATE ${stamp})
set_property(SOURCE ${stamp} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)  # it changes with every commit
add_dependencies(blinksweep_support stamp_version)
target_link_libraries(blinksweep_support PUBLIC fmt::fmt)

add_part(model/common NUMERICAL HEADERS model USES support)
add_part(model/granular NUMERICAL SHARES model/common)
add_part(model/readout NUMERICAL SHARES model/common)
add_part(model/draft NUMERICAL SHARES model/common model/readout)
add_part(model NUMERICAL SHARES model/common model/granular model/readout model/draft)
add_part(measures NUMERICAL USES model)
target_include_directories(blinksweep_model_common SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(blinksweep_model PRIVATE OpenMP::OpenMP_CXX)
target_link_libraries(blinksweep_measures PRIVATE Boost::boost)
foreach(part model_common model_granular model_readout model_draft measures)
  target_link_libraries(blinksweep_${part} PRIVATE hwy::hwy)
  # The kernels need a vector width known at compile time. Without fused multiply-add, SSE would be
  # no faster than the portable code. They use nothing that came after the first AVX-512.
  target_compile_definitions(blinksweep_${part} PRIVATE
    "HWY_DISABLED_TARGETS=((HWY_AVX3-1)|HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
endforeach()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Interleaves the generator's independent chains of rounds.
  set_source_files_properties(model/common/random.cpp PROPERTIES
    COMPILE_OPTIONS "-fschedule-insns;-fsched-pressure")
endif()

add_part(engine USES support)
target_link_libraries(blinksweep_engine
  PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX OpenMP::OpenMP_CXX)

add_part(store USES support)
target_link_libraries(blinksweep_store PRIVATE hdf5::hdf5_hl hdf5::hdf5 MPI::MPI_CXX ZLIB::ZLIB
                                               Boost::boost)

add_part(design USES model)
target_link_libraries(blinksweep_design PUBLIC nlohmann_json::nlohmann_json
                                        PRIVATE Boost::boost muparser::muparser)

add_part(sweepfile USES design measures)
target_link_libraries(blinksweep_sweepfile PRIVATE yaml-cpp::yaml-cpp Iconv::Iconv)

add_part(results USES design measures store)
add_part(summary USES results)
add_part(run USES results engine sweepfile)

add_part(fit/search USES results)
target_link_libraries(blinksweep_fit_search PRIVATE Boost::boost)
if(pagmo_FOUND)
  target_sources(blinksweep_fit_search PRIVATE fit/search/pagmo/cma_es.cpp)
  target_link_libraries(blinksweep_fit_search PRIVATE pagmo::pagmo)
else()
  target_sources(blinksweep_fit_search PRIVATE fit/search/no_pagmo/cma_es.cpp)
endif()
set_property(SOURCE fit/search/pagmo/cma_es.cpp fit/search/no_pagmo/cma_es.cpp
             PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
add_part(fit/file USES fit/search sweepfile)
add_part(fit/report USES fit/search summary)
add_part(fit USES fit/file run)

add_part(cli USES fit fit/report)
target_link_libraries(blinksweep_cli PUBLIC Boost::program_options)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/blinksweep)
target_compile_definitions(blinksweep_cli PRIVATE BLINKSWEEP_DATA_FROM_BIN="${data_from_bin}")
# The command line may use every part. Tests and benchmarks reach private headers through it.
target_include_directories(blinksweep_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

add_executable(blinksweep main.cpp)
target_link_libraries(blinksweep PRIVATE blinksweep_cli)
optimise_lightly(blinksweep)
set_target_properties(blinksweep PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  INSTALL_RPATH_USE_LINK_PATH ON)
