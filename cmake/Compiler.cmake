if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_definitions(_GNU_SOURCE TOURNEY_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes
                    -Wvla -Wundef -fstack-protector-strong -fno-math-errno)
# A fused multiply-add rounds differently, and a seed must keep its score on every machine.
add_compile_options(-ffp-contract=off)

if(TOURNEY_WERROR)
  add_compile_options(-Werror)
endif()
if(TOURNEY_SANITIZE)
  add_compile_options(-fsanitize=${TOURNEY_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${TOURNEY_SANITIZE})
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND TOURNEY_SANITIZE MATCHES "undefined")
    # GCC's shared UBSan runtime ignores log_path when ASan is loaded too.
    add_link_options(-static-libasan -static-libubsan)
  endif()
endif()
