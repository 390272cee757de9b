# Runs the example's main scene, and prints the heights that it and Godot's physics find at the
# points of probe.json. It moves the camera to each, so tiles must come and go.
extends SceneTree


func _initialize() -> void:
	var file := File.new()
	file.open("res://probe.json", File.READ)
	var main: Spatial = load("res://main.tscn").instance()
	root.add_child(main)
	yield(self, "idle_frame")
	while is_nan(main.terrain.height_at(0, 0)):
		yield(self, "idle_frame")
	for point in parse_json(file.get_as_text()):
		main.camera.translation = Vector3(point[0], 0, point[1])
		while is_nan(main.terrain.height_at(point[0], point[1])):
			yield(self, "idle_frame")
		for _step in 2:
			yield(self, "physics_frame")
		var space := main.get_world().direct_space_state
		var hit := space.intersect_ray(Vector3(point[0], 10000, point[1]), Vector3(point[0], -10000, point[1]))
		var start_m: float = main.terrain.height_at(0, 0)
		print("probe ", to_json({
			"read": main.terrain.height_at(point[0], point[1]),
			"hit": hit.position.y if hit else null,
			"atStart": null if is_nan(start_m) else start_m,
		}))
	quit()
