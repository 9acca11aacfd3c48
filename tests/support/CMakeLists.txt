pkg_check_modules(CURL REQUIRED IMPORTED_TARGET libcurl)
tourney_layer(test_support sim PkgConfig::CURL)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
