add_executable(floor floor.cpp)
target_include_directories(floor PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_options(floor PRIVATE -march=native)
if(CMAKE_SYSTEM_PROCESSOR MATCHES x86_64)
  target_compile_options(floor PRIVATE -mprefer-vector-width=512)
endif()

add_executable(step_parts step_parts.cpp)
target_link_libraries(step_parts PRIVATE blinksweep_cli benchmark::benchmark)

add_executable(empty_tasks empty_tasks.cpp)
target_link_libraries(empty_tasks PRIVATE blinksweep_cli)

add_executable(fit_overhead fit_overhead.cpp)
target_link_libraries(fit_overhead PRIVATE blinksweep_cli)

add_executable(interval_coverage interval_coverage.cpp)
target_link_libraries(interval_coverage PRIVATE blinksweep_cli)

add_custom_target(benchmarks
  DEPENDS blinksweep floor step_parts empty_tasks fit_overhead interval_coverage)
