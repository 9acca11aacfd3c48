pkg_check_modules(BASE_DEPENDENCIES REQUIRED IMPORTED_TARGET jansson libarchive zlib libsodium)
tourney_layer(base PkgConfig::BASE_DEPENDENCIES Threads::Threads m)
