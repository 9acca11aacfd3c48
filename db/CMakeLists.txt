pkg_check_modules(ENGINES REQUIRED IMPORTED_TARGET sqlite3 libpq)
tourney_layer(db base PkgConfig::ENGINES)

file(GLOB migrations CONFIGURE_DEPENDS migrations/*.sql)
tourney_embed(db migration_files ${CMAKE_CURRENT_SOURCE_DIR}/migrations ${migrations})
