pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
tourney_layer(db base PkgConfig::SQLITE)

file(GLOB migrations CONFIGURE_DEPENDS migrations/*.sql)
tourney_embed(db migration_files ${CMAKE_CURRENT_SOURCE_DIR}/migrations ${migrations})
