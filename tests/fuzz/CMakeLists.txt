# The fuzzers need clang and a build with TERRANE_SANITIZE=address,undefined,fuzzer-no-link.
# CTest runs each briefly from a fixed seed; ./run gives each ten minutes.
if(NOT CMAKE_C_COMPILER_ID MATCHES Clang OR NOT TERRANE_SANITIZE MATCHES fuzzer-no-link)
  return()
endif()

foreach(name url query config recipe sketch)
  add_executable(fuzz_${name} fuzz_${name}.c)
  target_link_libraries(fuzz_${name} PRIVATE terrane_server)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  # libFuzzer saves what it finds in the first folder, which must not be the source's.
  set(found "${CMAKE_CURRENT_BINARY_DIR}/corpus/${name}")
  file(MAKE_DIRECTORY "${found}")
  terrane_add_test(${name} COMMAND fuzz_${name} -seed=1 -runs=20000 -dict=words.dict
                   "-artifact_prefix=${CMAKE_CURRENT_BINARY_DIR}/" "${found}" seeds/${name})
endforeach()

# The library is built without coverage, so its parser is compiled again here, with it.
target_sources(fuzz_sketch PRIVATE ${PROJECT_SOURCE_DIR}/core/api/sketch_text.c
               ${PROJECT_SOURCE_DIR}/core/surface/sketch.c)
target_include_directories(fuzz_sketch PRIVATE ${PROJECT_SOURCE_DIR}/core)

# A map takes far longer to read than a line of text, so it gets fewer runs.
add_executable(fuzz_guide fuzz_guide.c)
target_link_libraries(fuzz_guide PRIVATE terrane_server)
target_link_options(fuzz_guide PRIVATE -fsanitize=fuzzer)
file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/corpus/guide")
terrane_add_test(guide COMMAND fuzz_guide -seed=1 -runs=5000
                 "-artifact_prefix=${CMAKE_CURRENT_BINARY_DIR}/"
                 "${CMAKE_CURRENT_BINARY_DIR}/corpus/guide" seeds/guide)
