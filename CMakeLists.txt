cmake_minimum_required(VERSION 3.21)
project(tourney VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A competition server and simulator for routing under uncertainty")

option(TOURNEY_CLIENT "Build the tourney command and the solvers" ON)
option(TOURNEY_TESTS "Build the tests and benchmarks" OFF)
option(TOURNEY_WERROR "Treat compiler warnings as errors" OFF)
set(TOURNEY_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Layers.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

set(layers base sim db server)
if(TOURNEY_CLIENT)
  list(APPEND layers client solvers)
endif()
foreach(layer IN LISTS layers)
  add_subdirectory(${layer})
endforeach()
if(TOURNEY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/Packaging.cmake)
