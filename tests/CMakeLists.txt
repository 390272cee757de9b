# Every folder here that has a CMakeLists.txt is a suite. Its tests are named FOLDER.NAME and carry
# the label FOLDER, so `ctest -L http` runs one suite.
#
#   terrane_c_test(NAME [SOURCES file...] [LIBRARIES target...] [TIMEOUT seconds])
#       A cmocka program, from NAME.c unless SOURCES is given. It links libterrane and may include
#       private headers by their path under core/. Its target is FOLDER_NAME.
#   terrane_python_test(NAME [TIMEOUT seconds] [ENVIRONMENT key=value...])
#       The unittest module NAME.py. It may import the modules in support/.
#   terrane_node_test(NAME [FILES file...] [TIMEOUT seconds] [ENVIRONMENT key=value...])
#       node:test files, NAME.test.js unless FILES is given.
#
# Scripts run in their own folder, with the program's path in TERRANE_BINARY and the build's
# sanitizers, if any, in TERRANE_SANITIZE.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# The system's interpreter comes first, as it is the one that sees the distribution's numpy.
find_program(TERRANE_PYTHON python3 HINTS /usr/bin REQUIRED)

set(default_timeout_s 300)

function(terrane_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" TIMEOUT "COMMAND;ENVIRONMENT")
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME suite)
  if(NOT arg_TIMEOUT)
    set(arg_TIMEOUT ${default_timeout_s})
  endif()
  list(APPEND arg_ENVIRONMENT PYTHONDONTWRITEBYTECODE=1 "TERRANE_SANITIZE=${TERRANE_SANITIZE}")
  if(TERRANE_SERVER)
    list(APPEND arg_ENVIRONMENT "TERRANE_BINARY=${PROJECT_BINARY_DIR}/terrane")
  endif()
  add_test(NAME ${suite}.${name} COMMAND ${arg_COMMAND}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${suite}.${name} PROPERTIES
                       LABELS ${suite} TIMEOUT ${arg_TIMEOUT} ENVIRONMENT "${arg_ENVIRONMENT}")
endfunction()

function(terrane_c_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" TIMEOUT "SOURCES;LIBRARIES")
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME suite)
  if(NOT arg_SOURCES)
    set(arg_SOURCES ${name}.c)
  endif()
  set(target ${suite}_${name})
  add_executable(${target} ${arg_SOURCES})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/core)
  target_link_libraries(${target} PRIVATE
                        ${arg_LIBRARIES} terrane::terrane PkgConfig::CMOCKA Threads::Threads m)
  terrane_add_test(${name} COMMAND ${target} TIMEOUT ${arg_TIMEOUT})
endfunction()

function(terrane_python_test name)
  terrane_add_test(${name} COMMAND ${TERRANE_PYTHON} -m unittest -v ${name} ${ARGN}
                   ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME suite)
  set_tests_properties(${suite}.${name} PROPERTIES FAIL_REGULAR_EXPRESSION "Ran 0 tests")
endfunction()

function(terrane_node_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" TIMEOUT "FILES;ENVIRONMENT")
  find_program(TERRANE_NODE node REQUIRED)
  if(NOT arg_FILES)
    set(arg_FILES ${name}.test.js)
  endif()
  terrane_add_test(${name} COMMAND ${TERRANE_NODE} --test ${arg_FILES}
                   TIMEOUT ${arg_TIMEOUT} ENVIRONMENT ${arg_ENVIRONMENT})
endfunction()

set(library_suites core golden maps mesh terrain)
file(GLOB suite_files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite_file IN LISTS suite_files)
  cmake_path(GET suite_file PARENT_PATH suite)
  if(TERRANE_SERVER OR suite IN_LIST library_suites)
    add_subdirectory(${suite})
  endif()
endforeach()
