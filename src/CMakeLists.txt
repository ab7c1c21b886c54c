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
