# Puts the viewer's npm libraries, at the versions in the lock file, under `destination`/vendor.

function(web_modules_match_lock modules result)
  set(${result} FALSE PARENT_SCOPE)
  file(READ ${PROJECT_SOURCE_DIR}/package-lock.json lock)
  foreach(package leaflet three)
    if(NOT EXISTS ${modules}/${package}/package.json)
      return()
    endif()
    file(READ ${modules}/${package}/package.json manifest)
    string(JSON installed GET "${manifest}" version)
    string(JSON locked GET "${lock}" packages node_modules/${package} version)
    if(NOT installed STREQUAL locked)
      return()
    endif()
  endforeach()
  set(${result} TRUE PARENT_SCOPE)
endfunction()

# Uses the checkout's node_modules if it will do. Otherwise npm runs in the build folder, so that
# the source may be read-only and a developer's lint and test tools are not removed.
function(web_find_modules result)
  set(own ${CMAKE_CURRENT_BINARY_DIR}/npm)
  foreach(modules ${PROJECT_SOURCE_DIR}/node_modules ${own}/node_modules)
    web_modules_match_lock(${modules} usable)
    if(usable)
      set(${result} ${modules} PARENT_SCOPE)
      return()
    endif()
  endforeach()

  find_program(TERRANE_NPM npm)
  if(NOT TERRANE_NPM)
    message(FATAL_ERROR "The viewer needs npm to fetch Leaflet and three.js. Install npm, or "
                        "build only the library with -DTERRANE_SERVER=OFF.")
  endif()
  message(STATUS "Fetching the viewer's libraries with npm")
  foreach(name package.json package-lock.json .npmrc)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${name})
      configure_file(${PROJECT_SOURCE_DIR}/${name} ${own}/${name} COPYONLY)
    endif()
  endforeach()
  execute_process(COMMAND ${TERRANE_NPM} ci --omit=dev --ignore-scripts WORKING_DIRECTORY ${own}
                  RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(failed)
    message(FATAL_ERROR "`npm ci --omit=dev` failed in ${own}:\n${log}")
  endif()
  set(${result} ${own}/node_modules PARENT_SCOPE)
endfunction()

# Imports by package name need an inline import map, which the Content-Security-Policy forbids, so
# they become relative. Source maps are not built in, so their links go.
function(web_copy_library from to)
  file(READ ${from} text)
  string(REPLACE "from 'three'" "from './three.js'" text "${text}")
  string(REPLACE "from '../utils/" "from './" text "${text}")
  string(REPLACE "//# sourceMappingURL=leaflet.js.map" "" text "${text}")
  file(WRITE ${to}.new "${text}")
  file(COPY_FILE ${to}.new ${to} ONLY_IF_DIFFERENT)
  file(REMOVE ${to}.new)
endfunction()

# Sets `result` to the paths written, relative to `destination`.
function(web_gather_libraries destination result)
  web_find_modules(modules)
  set(libraries
      leaflet.js=leaflet/dist/leaflet.js
      leaflet.css=leaflet/dist/leaflet.css
      leaflet-license.txt=leaflet/LICENSE
      three.js=three/build/three.module.min.js
      three.core.min.js=three/build/three.core.min.js
      GLTFLoader.js=three/examples/jsm/loaders/GLTFLoader.js
      BufferGeometryUtils.js=three/examples/jsm/utils/BufferGeometryUtils.js
      three-license.txt=three/LICENSE)
  foreach(library ${libraries})
    string(REPLACE "=" ";" library ${library})
    list(GET library 0 name)
    list(GET library 1 source)
    web_copy_library(${modules}/${source} ${destination}/vendor/${name})
    list(APPEND paths vendor/${name})
  endforeach()
  set(${result} ${paths} PARENT_SCOPE)
endfunction()
