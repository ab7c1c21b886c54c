# One library for each part, so that the linker enforces who may use whom.
function(add_part name)
  list(TRANSFORM ARGN PREPEND ${name}/)
  add_library(blinksweep_${name} STATIC ${ARGN})
  target_include_directories(blinksweep_${name}
    PUBLIC ${PROJECT_SOURCE_DIR}/include
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()

add_part(model
  consistency.cpp external_input.cpp golgi_excitation.cpp golgi_inhibition.cpp granular_layer.cpp
  granule_cells.cpp instruction_set.cpp membrane.cpp output_circuit.cpp parallel_fibres.cpp
  parameter_table.cpp plasticity.cpp poisson.cpp population.cpp protocol.cpp random.cpp
  ring_segments.cpp simulation.cpp step_counter.cpp thread_share.cpp wiring.cpp)
target_include_directories(blinksweep_model SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(blinksweep_model PRIVATE hwy::hwy OpenMP::OpenMP_CXX)
# The kernels need a vector width known at compile time. Without fused multiply-add, SSE would be
# no faster than the portable code.
target_compile_definitions(blinksweep_model PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Interleaves the generator's independent chains of rounds.
  set_source_files_properties(model/random.cpp PROPERTIES
    COMPILE_OPTIONS "-fschedule-insns;-fsched-pressure")
endif()

add_part(measures
  bootstrap.cpp first_trial_activity.cpp learning_curves.cpp matching.cpp point_detail.cpp
  point_statistics.cpp reproducibility.cpp response.cpp smoothing.cpp statistics.cpp
  task_measures.cpp time_contrast.cpp trial_recorder.cpp)
target_link_libraries(blinksweep_measures PUBLIC blinksweep_model)
target_compile_options(blinksweep_measures PRIVATE -fopenmp-simd)

add_part(sweep dispatch.cpp ledger.cpp node.cpp stop_signals.cpp team.cpp)
target_link_libraries(blinksweep_sweep
  PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX OpenMP::OpenMP_CXX)

add_part(store
  disk.cpp hdf5_attributes.cpp hdf5_calls.cpp hdf5_dataset.cpp hdf5_file.cpp record_table.cpp
  writer_lock.cpp)
target_link_libraries(blinksweep_store PRIVATE hdf5::hdf5_hl hdf5::hdf5 MPI::MPI_CXX ZLIB::ZLIB)

add_part(study
  design.cpp header.cpp merge.cpp mistakes.cpp record.cpp results_file.cpp run.cpp run_log.cpp
  run_setup.cpp status.cpp summary.cpp summary_json.cpp summary_text.cpp summary_warnings.cpp
  sweep_file.cpp sweep_schema.cpp sweep_settings.cpp sweep_values.cpp task.cpp text_decoding.cpp
  trace.cpp trace_file.cpp worker.cpp yaml_tree.cpp)
set(stamp ${CMAKE_CURRENT_BINARY_DIR}/program.cpp)
add_custom_target(stamp_version
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${stamp} -P ${PROJECT_SOURCE_DIR}/cmake/StampVersion.cmake
  BYPRODUCTS ${stamp} VERBATIM)
target_sources(blinksweep_study PRIVATE ${stamp})
add_dependencies(blinksweep_study stamp_version)
target_link_libraries(blinksweep_study
  PUBLIC blinksweep_measures blinksweep_sweep blinksweep_store nlohmann_json::nlohmann_json
  PRIVATE yaml-cpp::yaml-cpp)

add_part(cli
  console.cpp flag_values.cpp merge_command.cpp params_command.cpp plan_command.cpp plot_command.cpp
  run_command.cpp status_command.cpp summary_command.cpp trace_command.cpp)
target_include_directories(blinksweep_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(blinksweep_cli PUBLIC blinksweep_study Boost::program_options)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/blinksweep)
target_compile_definitions(blinksweep_cli PRIVATE BLINKSWEEP_DATA_FROM_BIN="${data_from_bin}")

add_executable(blinksweep cli/main.cpp)
target_link_libraries(blinksweep PRIVATE blinksweep_cli)
set_target_properties(blinksweep PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  INSTALL_RPATH_USE_LINK_PATH ON)
