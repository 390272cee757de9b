foreach(client gdal gltf godot godot_editor leaflet maplibre)
  terrane_node_test(${client})
endforeach()
