# Lets `target`, and whatever links it, include headers as "FOLDER/name.h".
#
# The project's root is on no include path. Each layer gets a directory that holds one link, to its
# own folder, so an include against the direction of the layers does not compile.
function(tourney_expose target folder)
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/${parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${root}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${root})
endfunction()

# A static library of every C file below the current folder, except any main.c.
function(tourney_layer target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${target} STATIC ${sources})
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  tourney_expose(${target} ${folder})
  target_link_libraries(${target} PUBLIC ${ARGN})
endfunction()

# Compiles files into `target` as `const EmbeddedFile NAME[]` (see base/embedded.h), each named by
# its path below `root`.
function(tourney_embed target name root)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  set(script ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DROOT=${root} "-DFILES=${ARGN}" -DOUTPUT=${output}
            -P ${script}
    DEPENDS ${ARGN} ${script} VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
