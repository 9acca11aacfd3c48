pkg_check_modules(CURL REQUIRED IMPORTED_TARGET libcurl)

# The library is this folder alone: command/ stands above the solvers, which stand above it.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(client STATIC ${sources})
tourney_expose(client client)
target_link_libraries(client PUBLIC sim PRIVATE PkgConfig::CURL)

add_subdirectory(command)
