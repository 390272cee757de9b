# libterrane. Files named *.simd.c are compiled once for each instruction set; the rest once.

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(kernel_sources ${sources})
list(FILTER kernel_sources INCLUDE REGEX "\\.simd\\.c$")
list(FILTER sources EXCLUDE REGEX "\\.simd\\.c$")

include(api/BuiltinRecipes.cmake)
terrane_write_builtin_recipes(${PROJECT_SOURCE_DIR}/config/worlds
                              ${CMAKE_CURRENT_BINARY_DIR}/edition1_recipes.inc)
terrane_write_builtin_recipes(${PROJECT_SOURCE_DIR}/config/worlds/v2
                              ${CMAKE_CURRENT_BINARY_DIR}/edition2_recipes.inc)

function(terrane_configure_core target)
  target_include_directories(${target} PRIVATE . include ${CMAKE_CURRENT_BINARY_DIR})
  # Fused or reordered arithmetic would change the terrain, whatever flags a parent project sets.
  # Planes hold floats and packed words alike, hence no strict aliasing.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off -fno-math-errno
                         -fno-trapping-math -fno-strict-aliasing)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        C_VISIBILITY_PRESET hidden)
endfunction()

add_library(terrane_core ${sources})
add_library(terrane::terrane ALIAS terrane_core)
terrane_configure_core(terrane_core)
set_target_properties(terrane_core PROPERTIES OUTPUT_NAME terrane EXPORT_NAME terrane)
target_include_directories(terrane_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_definitions(terrane_core PRIVATE TRN_VERSION="${PROJECT_VERSION}")
find_package(Threads REQUIRED)
target_link_libraries(terrane_core PRIVATE Threads::Threads m)

function(terrane_add_kernels name lanes)
  if(name IN_LIST TERRANE_SIMD_LEFT_OUT AND NOT name STREQUAL scalar)
    return()
  endif()
  add_library(terrane_${name} OBJECT ${kernel_sources})
  terrane_configure_core(terrane_${name})
  target_compile_definitions(terrane_${name} PRIVATE SIMD_NAME=${name} LANES=${lanes})
  target_compile_options(terrane_${name} PRIVATE ${ARGN})
  if(name MATCHES "sse|avx") # parsing this header takes longer than compiling most kernels
    target_precompile_headers(terrane_${name} PRIVATE <immintrin.h>)
  endif()
  string(TOUPPER ${name} upper)
  target_compile_definitions(terrane_core PRIVATE HAVE_${upper})
  target_sources(terrane_core PRIVATE $<TARGET_OBJECTS:terrane_${name}>)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  terrane_add_kernels(avx2 8 -mavx2)
  terrane_add_kernels(avx512 16 -mavx512f -mavx512dq -mavx512bw -mavx512vl)
  terrane_add_kernels(sse2 4)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  terrane_add_kernels(neon 4)
endif()
terrane_add_kernels(scalar 1 -fno-tree-vectorize)
