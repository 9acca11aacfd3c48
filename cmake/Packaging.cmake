# `cmake --install`, and `cpack` for two Debian packages: tourney-server, which needs none of the
# solvers' libraries, and tourney, the command with its solvers and models.
set(packaging ${PROJECT_SOURCE_DIR}/packaging)

install(TARGETS tourneyd COMPONENT server)
install(FILES docs/tourneyd.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT server)
# systemd looks in lib/ whatever CMAKE_INSTALL_LIBDIR is.
install(FILES ${packaging}/tourneyd.service DESTINATION lib/systemd/system COMPONENT server)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tourney-server RENAME copyright
        COMPONENT server)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tourney-server COMPONENT server
        PATTERN *.1 EXCLUDE)

if(TOURNEY_CLIENT)
  install(TARGETS tourney COMPONENT client)
  install(FILES ${PROJECT_BINARY_DIR}/tourney.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
          COMPONENT client)
  install(FILES client/command/tourney.bash RENAME tourney
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT client)
  install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tourney RENAME copyright
          COMPONENT client)
  # Where solvers/framework/models.c looks, relative to the program.
  install(DIRECTORY models/ DESTINATION ${CMAKE_INSTALL_DATADIR}/tourney/models COMPONENT client)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Tourney authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS # whatever the builder's umask
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_SERVER_PACKAGE_NAME tourney-server)
set(CPACK_DEBIAN_SERVER_DESCRIPTION "tourneyd, with its web pages and a systemd service.")
set(CPACK_DEBIAN_SERVER_PACKAGE_DEPENDS "init-system-helpers, passwd")
set(CPACK_DEBIAN_SERVER_PACKAGE_SUGGESTS tourney)
set(CPACK_DEBIAN_SERVER_PACKAGE_CONTROL_EXTRA
    ${packaging}/debian/postinst ${packaging}/debian/prerm ${packaging}/debian/postrm)

set(CPACK_DEBIAN_CLIENT_PACKAGE_NAME tourney)
set(CPACK_DEBIAN_CLIENT_DESCRIPTION "The tourney command, with the reference solvers and models.")
set(CPACK_DEBIAN_CLIENT_PACKAGE_RECOMMENDS ca-certificates)

include(CPack)
