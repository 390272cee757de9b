terrane_python_test(test_faults)
terrane_python_test(test_mixed)
# A sanitizer's own memory would swamp the server's.
if(NOT TERRANE_SANITIZE)
  terrane_python_test(test_bounds)
endif()
