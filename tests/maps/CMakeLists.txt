find_file(TERRANE_ETOPO5 etopo5.cdf PATH_SUFFIXES share/ferret-vis/data
          DOC "Earth's relief, from Debian's ferret-datasets")

add_library(maps_support STATIC maps.c waters.c)
target_include_directories(maps_support PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(maps_support PRIVATE core_support terrane::terrane PkgConfig::CMOCKA m)

foreach(name earth guides limits strokes water windows)
  terrane_c_test(test_${name} LIBRARIES maps_support core_support)
endforeach()
set_property(TEST maps.test_earth APPEND PROPERTY ENVIRONMENT "ETOPO5=${TERRANE_ETOPO5}")
set_property(TEST maps.test_earth PROPERTY SKIP_RETURN_CODE 77)
