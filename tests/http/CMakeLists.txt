add_library(http_failing_malloc MODULE failing_malloc.c)

foreach(name test_commands test_documents test_editions test_guides test_gzip test_load
             test_protocol test_sketches test_tiles)
  terrane_python_test(${name})
endforeach()

# A sanitizer brings its own malloc, which cannot be wrapped.
if(NOT TERRANE_SANITIZE)
  terrane_python_test(test_memory
                      ENVIRONMENT "TERRANE_FAILING_MALLOC=$<TARGET_FILE:http_failing_malloc>")
endif()
