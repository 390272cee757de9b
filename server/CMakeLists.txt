find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(SQLite3 REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson>=2.11)
pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET libmicrohttpd>=0.9.75)
pkg_check_modules(TIFF REQUIRED IMPORTED_TARGET libtiff-4>=4.5)

set(worlds_folder "${PROJECT_SOURCE_DIR}/config/worlds")
file(GLOB_RECURSE world_files CONFIGURE_DEPENDS "${worlds_folder}/*.json")
add_custom_command(
  OUTPUT builtin_worlds.c
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${worlds_folder}" -DOUTPUT=builtin_worlds.c
          -P "${CMAKE_CURRENT_SOURCE_DIR}/config/embed_worlds.cmake"
  DEPENDS ${world_files} config/embed_worlds.cmake
  VERBATIM)

add_library(terrane_server STATIC
  "${CMAKE_CURRENT_BINARY_DIR}/builtin_worlds.c"
  base/buffer.c
  base/heap.c
  base/json.c
  base/machine.c
  base/problem.c
  base/text.c
  base/url.c
  bench/encoders.c
  bench/tables.c
  bench/walk.c
  cache/tile_cache.c
  cli/arguments.c
  cli/bench_command.c
  cli/check_command.c
  cli/commands.c
  cli/health_command.c
  cli/parameters_command.c
  cli/serve_command.c
  cli/tile_command.c
  config/editions.c
  config/json_file.c
  config/near_miss.c
  config/recipe.c
  config/settings.c
  config/worlds.c
  encode/deflate_zlib.c
  encode/formats.c
  encode/glb.c
  encode/huffman.c
  encode/jpeg.c
  encode/png.c
  encode/png_filter.c
  export/clamping.c
  export/crew.c
  export/draft.c
  export/export_command.c
  export/folder.c
  export/image.c
  export/jpeg_stream.c
  export/mbtiles.c
  export/model.c
  export/place.c
  export/plan.c
  export/png_stream.c
  export/presets.c
  export/pyramid.c
  export/report.c
  export/viewer_url.c
  export/warnings.c
  guide/exif.c
  guide/formats.c
  guide/geotiff.c
  guide/greys.c
  guide/guide.c
  guide/heights.c
  guide/idct.c
  guide/log.c
  guide/map.c
  guide/options.c
  guide/outline.c
  guide/placement.c
  guide/raster.c
  guide/read_jpeg.c
  guide/read_png.c
  guide/read_raw.c
  guide/read_tiff.c
  guide/tiff_file.c
  guide/tiff_layout.c
  guide/tones.c
  http/access_log.c
  http/connections.c
  http/exchange.c
  http/headers.c
  http/overflow.c
  http/server.c
  http/sockets.c
  routes/base_url.c
  routes/describe_api.c
  routes/describe_worlds.c
  routes/documents.c
  routes/metrics.c
  routes/routes.c
  routes/service.c
  routes/spots.c
  routes/start.c
  routes/tiles.c
  tile/layers.c
  tile/mesh_layer.c
  tile/query_keys.c
  tile/renderer.c
  tile/request.c
  tile/samplers.c
  tile/world_choice.c
  work/pool.c
  work/task.c)
target_include_directories(terrane_server PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(terrane_server PUBLIC _GNU_SOURCE)
# A fused multiply-add would round encoded heights, and a map's decoded ones, differently from one
# CPU to the next.
target_compile_options(terrane_server PRIVATE -ffp-contract=off)
target_link_libraries(terrane_server PUBLIC
  terrane_core terrane_web PkgConfig::JANSSON PkgConfig::MICROHTTPD PNG::PNG JPEG::JPEG
  PkgConfig::TIFF ZLIB::ZLIB SQLite::SQLite3 Threads::Threads m)

# These loops are left to the vectoriser, which gcc's -O2 holds back.
set_source_files_properties(encode/glb.c encode/png_filter.c guide/idct.c tile/samplers.c PROPERTIES
  COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O3>;-fno-trapping-math")

if(TERRANE_ISAL)
  pkg_check_modules(ISAL IMPORTED_TARGET libisal)
endif()
if(TERRANE_ISAL AND ISAL_FOUND)
  target_sources(terrane_server PRIVATE encode/deflate_isal.c)
  target_compile_definitions(terrane_server PRIVATE TERRANE_HAVE_ISAL)
  target_link_libraries(terrane_server PRIVATE PkgConfig::ISAL)
endif()

add_executable(terrane main.c)
target_link_libraries(terrane PRIVATE terrane_server)
set_target_properties(terrane PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
