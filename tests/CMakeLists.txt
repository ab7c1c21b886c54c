function(add_test_program name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE blinksweep_cli GTest::gmock GTest::gtest_main)
  # Most of a test's time is its compilation.
  target_compile_options(${name} PRIVATE -O1)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

find_package(Threads REQUIRED)
file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_test_program(unit_tests ${unit_sources})
target_include_directories(unit_tests SYSTEM PRIVATE ${RAPIDCHECK_INCLUDE_DIR} ${RANDOM123_INCLUDE_DIR})
target_link_libraries(unit_tests PRIVATE ${RAPIDCHECK_LIBRARY} Threads::Threads)

add_test_program(validation_tests
  validation/double_precision_network.cpp validation/double_precision_test.cpp
  validation/reference_figures_test.cpp)

# shims.py compiles these itself; the targets give the linter its commands.
add_library(as_nfs MODULE EXCLUDE_FROM_ALL cli/as_nfs.cpp)
add_library(log_syncs MODULE EXCLUDE_FROM_ALL cli/log_syncs.cpp)
add_library(mount_table MODULE EXCLUDE_FROM_ALL cli/mount_table.cpp)
add_library(no_locks MODULE EXCLUDE_FROM_ALL cli/no_locks.cpp)
