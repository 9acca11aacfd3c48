pkg_check_modules(TEST_CLIENTS REQUIRED IMPORTED_TARGET libcurl libpq)
tourney_layer(test_support sim PkgConfig::TEST_CLIENTS)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
