pkg_check_modules(SOLVER_DEPENDENCIES REQUIRED IMPORTED_TARGET openblas lapacke cbc xgboost)
tourney_layer(solvers client sim PkgConfig::SOLVER_DEPENDENCIES)

# The networks' kernels are plain loops for the vectoriser, and no stored score depends on their
# rounding.
file(GLOB kernels CONFIGURE_DEPENDS nn/*.c pointer/prospects.c)
set_property(SOURCE ${kernels} PROPERTY COMPILE_OPTIONS
             -O3 -ffp-contract=fast -fno-trapping-math -Wno-psabi)

file(RELATIVE_PATH models_from_program
     ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/tourney/models)
set_property(SOURCE framework/models.c PROPERTY COMPILE_DEFINITIONS
             MODELS_FROM_PROGRAM="${models_from_program}"
             MODELS_IN_SOURCE="${PROJECT_SOURCE_DIR}/models")

# The table `solvers`, from each NAME/NAME.c that defines NAME_solver.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(name IN LISTS folders)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${name}/${name}.c)
    file(STRINGS ${name}/${name}.c definition REGEX "^const Solver ${name}_solver")
    if(definition)
      string(APPEND declarations "extern const Solver ${name}_solver;\n")
      string(APPEND rows "&${name}_solver, ")
    endif()
  endif()
endforeach()
file(CONFIGURE OUTPUT table.c CONTENT
     "#include \"solvers/solver.h\"\n${declarations}const Solver *const solvers[] = {${rows}NULL};\n")
target_sources(solvers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/table.c)
