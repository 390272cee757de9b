cmake_minimum_required(VERSION 3.21)
project(terrane VERSION 1.0.0 DESCRIPTION "Endless procedural terrain" LANGUAGES C)

option(TERRANE_SERVER "Build the terrane program as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(TERRANE_TESTS "Build the tests" OFF)
option(TERRANE_ISAL "Compress PNG with ISA-L where it is found" ON)
option(TERRANE_WERROR "Treat warnings as errors" OFF)
set(TERRANE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra $<$<BOOL:${TERRANE_WERROR}>:-Werror>)
if(TERRANE_SANITIZE)
  add_compile_options(-fsanitize=${TERRANE_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${TERRANE_SANITIZE})
endif()

add_subdirectory(core)

if(TERRANE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
