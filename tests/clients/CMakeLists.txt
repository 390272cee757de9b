foreach(client gdal gltf godot maplibre)
  terrane_node_test(${client})
endforeach()
