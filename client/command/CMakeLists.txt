file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(tourney ${sources})
target_link_libraries(tourney PRIVATE solvers)

# The manual page comes from the same tables as --help.
add_custom_command(TARGET tourney POST_BUILD
  COMMAND tourney manual --output ${PROJECT_BINARY_DIR}/tourney.1
  BYPRODUCTS ${PROJECT_BINARY_DIR}/tourney.1 VERBATIM)
