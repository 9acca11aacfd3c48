file(GLOB sources CONFIGURE_DEPENDS *.c)

# Two readers of the upper layers are compiled here, to spare the fuzzer all the solvers.
add_executable(fuzzer EXCLUDE_FROM_ALL ${sources} ${PROJECT_SOURCE_DIR}/client/step_reply.c
               ${PROJECT_SOURCE_DIR}/solvers/nn/safetensors.c)
tourney_expose(fuzzer client)
tourney_expose(fuzzer solvers)
tourney_expose(fuzzer tests/fuzz)
target_link_libraries(fuzzer PRIVATE test_support server)

# Only the `fuzz` preset can link it. The others just give clang-tidy its compile commands.
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
