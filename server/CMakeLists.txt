pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET GLOBAL libmicrohttpd)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
tourney_layer(server db sim PkgConfig::MICROHTTPD PkgConfig::UTF8PROC)

file(GLOB openapi CONFIGURE_DEPENDS api/openapi/*.json)
tourney_embed(server openapi_files ${CMAKE_CURRENT_SOURCE_DIR} ${openapi})
tourney_embed(server builtin_files ${CMAKE_CURRENT_SOURCE_DIR}
              ${CMAKE_CURRENT_SOURCE_DIR}/rules/builtin.json)

set(web ${PROJECT_SOURCE_DIR}/web)
file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${web}/*.html ${web}/*.css ${web}/*.js ${web}/*.svg)
tourney_embed(server page_files ${web} ${pages})

add_executable(tourneyd main.c)
target_link_libraries(tourneyd PRIVATE server)
