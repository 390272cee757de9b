# A server that is too slow to drain in time exits without joining its threads, as it should.
terrane_python_test(test_faults ENVIRONMENT TSAN_OPTIONS=report_thread_leaks=0)
terrane_python_test(test_mixed)
# A sanitizer's own memory would swamp the server's.
if(NOT TERRANE_SANITIZE)
  terrane_python_test(test_bounds)
endif()
