foreach(name encoders files machine overflow pool requests sketch text tile_cache wire)
  terrane_c_test(${name} SOURCES ${name}_test.c LIBRARIES terrane_server)
endforeach()
