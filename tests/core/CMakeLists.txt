add_library(core_support STATIC support.c)
target_include_directories(core_support PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(core_support PRIVATE terrane::terrane PkgConfig::CMOCKA m)

foreach(name arguments bounds cache drainage endless erosion landmarks parameters places tectonics water
             windows worlds)
  terrane_c_test(test_${name} LIBRARIES core_support)
endforeach()

add_executable(core_test_golden test_golden.c)
target_link_libraries(core_test_golden PRIVATE terrane::terrane)
if(TERRANE_SANITIZE)
  terrane_add_test(test_golden COMMAND core_test_golden)
else()
  terrane_add_test(test_golden COMMAND core_test_golden --all)
endif()

# Only for a new recipe, whose rows it adds: no row of a released world may change.
add_custom_target(record_golden
                  COMMAND core_test_golden --record > golden.inc
                  COMMAND ${CMAKE_COMMAND} -E copy golden.inc ${CMAKE_CURRENT_SOURCE_DIR}
                  COMMAND ${CMAKE_COMMAND} -E rm golden.inc)
