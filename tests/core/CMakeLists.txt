# The support for the tests of one edition. See support.h.
function(terrane_edition_support target edition thinning)
  set(folder ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  add_library(${target} STATIC ${folder}/support.c)
  target_include_directories(${target} PUBLIC ${folder} PRIVATE ${PROJECT_SOURCE_DIR}/core)
  target_compile_definitions(${target} PUBLIC TESTED_EDITION=${edition} THINNING=${thinning})
  target_link_libraries(${target} PRIVATE terrane::terrane PkgConfig::CMOCKA m)
endfunction()

terrane_edition_support(core_support 1 1)

foreach(name arguments bounds cache drainage endless erosion landmarks parameters places refusals
             tectonics water windows worlds)
  terrane_c_test(test_${name} LIBRARIES core_support)
endforeach()
