pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

add_subdirectory(support)
add_subdirectory(fuzz)

# One Criterion program, `FOLDER-tests`, from every C file below tests/FOLDER.
function(tourney_suite folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_executable(${folder}-tests ${sources})
  target_link_libraries(${folder}-tests PRIVATE test_support PkgConfig::CRITERION ${ARGN})
  target_compile_options(${folder}-tests PRIVATE -O1 -Wno-missing-prototypes -Wno-missing-field-initializers
                                                 -Wno-format-zero-length)
  add_test(NAME ${folder} COMMAND ${folder}-tests)
endfunction()

tourney_suite(unit sim db server)
tourney_suite(api client db)
tourney_suite(cli client)
tourney_suite(solvers solvers)

# Each file is a benchmark program of its own: tests/bench/NAME.c gives `bench-NAME`.
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.c)
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(bench-${name} ${source})
  target_link_libraries(bench-${name} PRIVATE test_support db solvers PkgConfig::MICROHTTPD)
endforeach()
