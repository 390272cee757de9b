add_library(core_support STATIC support.c)
target_include_directories(core_support PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(core_support PRIVATE terrane::terrane PkgConfig::CMOCKA m)

foreach(name arguments bounds cache drainage endless erosion landmarks parameters places tectonics water
             windows worlds)
  terrane_c_test(test_${name} LIBRARIES core_support)
endforeach()
