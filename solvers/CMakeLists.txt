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
