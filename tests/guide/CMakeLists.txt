add_executable(guide_driver driver.c)
target_link_libraries(guide_driver PRIVATE terrane_server)

foreach(name formats meaning settings refusals frozen)
  terrane_python_test(test_${name} ENVIRONMENT "GUIDE_DRIVER=$<TARGET_FILE:guide_driver>")
endforeach()
