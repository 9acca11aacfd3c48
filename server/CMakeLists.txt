pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET GLOBAL libmicrohttpd)
tourney_layer(server sim PkgConfig::MICROHTTPD)

add_executable(tourneyd main.c)
target_link_libraries(tourneyd PRIVATE server)
