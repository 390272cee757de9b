# Edition 2. A new world costs far more than in edition 1, so its tests take fewer cases.
if(TERRANE_SANITIZE)
  terrane_edition_support(terrain_support 2 11)
else()
  terrane_edition_support(terrain_support 2 5)
endif()

# What holds for any edition.
foreach(name cache parameters places refusals water windows)
  terrane_c_test(test_${name} SOURCES ../core/test_${name}.c LIBRARIES terrain_support)
endforeach()

foreach(name arrival closeup effects landforms network planets provinces rivers volcanoes)
  terrane_c_test(test_${name} LIBRARIES terrain_support)
endforeach()
