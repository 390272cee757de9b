# The promises to users of release 1.0. frozen/ holds files that they have, and expected/ what the
# release made of them, as record.py wrote it. Neither changes: a failure here is a fault to fix.

# It includes the frozen header, as a program that was built then did.
add_executable(released_client client.c)
target_link_libraries(released_client PRIVATE terrane::terrane)

terrane_python_test(test_header ENVIRONMENT CC=${CMAKE_C_COMPILER})
terrane_python_test(test_recorded ENVIRONMENT TERRANE_CLIENT=$<TARGET_FILE:released_client>)
terrane_node_test(links)
set_tests_properties(released.links PROPERTIES PROCESSORS 2)
