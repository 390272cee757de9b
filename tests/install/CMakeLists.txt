# Built here too, so that the warnings and clang-tidy cover it.
add_executable(example_heights ${PROJECT_SOURCE_DIR}/examples/c/heights.c)
target_link_libraries(example_heights PRIVATE terrane::terrane)

terrane_python_test(test_checkout)
terrane_python_test(test_scripts)
# An outside project could not link a sanitized library.
if(NOT TERRANE_SANITIZE)
  terrane_python_test(test_install ENVIRONMENT TERRANE_BUILD_DIR=${PROJECT_BINARY_DIR}
                      TERRANE_VERSION=${PROJECT_VERSION})
endif()
