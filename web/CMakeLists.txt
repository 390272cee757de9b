# terrane_web: the viewer's page and libraries as a table of bytes (see assets.h).
include(libraries.cmake)

set(type.html "text/html; charset=utf-8")
set(type.css "text/css; charset=utf-8")
set(type.js "text/javascript; charset=utf-8")
set(type.txt "text/plain; charset=utf-8")
set(type.svg "image/svg+xml")

file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     *.html *.css *.js *.svg)
web_gather_libraries(${CMAKE_CURRENT_BINARY_DIR} libraries)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             ${PROJECT_SOURCE_DIR}/package-lock.json)

foreach(path ${pages} ${libraries})
  if(path IN_LIST pages)
    set(file ${CMAKE_CURRENT_SOURCE_DIR}/${path})
  else()
    set(file ${CMAKE_CURRENT_BINARY_DIR}/${path})
  endif()
  string(MAKE_C_IDENTIFIER web_file_${path} symbol)
  cmake_path(GET path EXTENSION LAST_ONLY extension)
  file(SIZE "${file}" bytes)
  string(APPEND embeds "EMBED(${symbol}, \"${file}\")\n")
  string(APPEND rows "    {\"${path}\", \"${type${extension}}\", ${symbol}, ${bytes}},\n")
  list(APPEND files "${file}")
endforeach()

# The table holds each file's size, so an edit must write it again.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
configure_file(assets.c.in assets.c @ONLY)

add_library(terrane_web STATIC ${CMAKE_CURRENT_BINARY_DIR}/assets.c)
# Link-time optimisation cannot see symbols that are defined in assembly.
target_compile_options(terrane_web PRIVATE -fno-lto)
target_include_directories(terrane_web PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.c PROPERTIES OBJECT_DEPENDS "${files}")
