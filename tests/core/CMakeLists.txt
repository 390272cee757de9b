add_library(core_support STATIC support.c)
target_include_directories(core_support PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(core_support PRIVATE terrane::terrane PkgConfig::CMOCKA m)

file(GLOB tests CONFIGURE_DEPENDS test_*.c)
foreach(test IN LISTS tests)
  cmake_path(GET test STEM name)
  terrane_c_test(${name} LIBRARIES core_support)
endforeach()

# Only for a new recipe, whose rows it adds: no row of a released world may change.
add_custom_target(record_golden
                  COMMAND core_test_golden --record > golden.inc
                  COMMAND ${CMAKE_COMMAND} -E copy golden.inc ${CMAKE_CURRENT_SOURCE_DIR}
                  COMMAND ${CMAKE_COMMAND} -E rm golden.inc)
