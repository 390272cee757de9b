# Flies over the terrain. The arrow keys steer.
#
# After Godot's own arguments it takes --url=SERVER/v2/WORLD/SEED, and --x=METRES --y=METRES for
# the place. With no place it asks the server for land.
extends Spatial

const SPEED_M_PER_S := 300.0
const TURN_PER_S := 1.2
const EYE_HEIGHT_M := 250.0
const LOOK_DOWN := -0.3
const PLANET_CELL_M := 131072.0
const INLAND_HEIGHT_M := 800.0

onready var terrain := $Terrain
onready var camera := $Camera as Camera


func _ready() -> void:
	var given := {}
	for argument in OS.get_cmdline_args():
		var pair: PoolStringArray = argument.split("=", true, 1)
		if pair.size() == 2:
			given[pair[0]] = pair[1]
	terrain.world_url = given.get("--url", terrain.world_url)
	camera.rotation.x = LOOK_DOWN
	if given.has("--x") and given.has("--y"):
		terrain.start(float(given["--x"]), float(given["--y"]), camera)
	elif "/v1/" in terrain.world_url:
		_start_on_land()
	else:
		var reply: PoolByteArray = yield(terrain.fetch("start"), "completed")
		var start: Dictionary = parse_json(reply.get_string_from_utf8())
		terrain.start(start.x, start.y, camera)


func _process(delta: float) -> void:
	var turn := Input.get_action_strength("ui_left") - Input.get_action_strength("ui_right")
	var ahead := Input.get_action_strength("ui_down") - Input.get_action_strength("ui_up")
	camera.rotation.y += turn * TURN_PER_S * delta
	camera.translation += Vector3.BACK.rotated(Vector3.UP, camera.rotation.y) * ahead * SPEED_M_PER_S * delta
	var ground_m: float = terrain.height_at(camera.translation.x, camera.translation.z)
	if not is_nan(ground_m):
		var eye_m := max(ground_m, 0.0) + EYE_HEIGHT_M
		camera.translation.y = lerp(camera.translation.y, eye_m, min(3.0 * delta, 1.0))


# Edition 1 has no start route. This takes the first high cell from the equator of tile 0/0/0.
func _start_on_land() -> void:
	var bytes: PoolByteArray = yield(terrain.fetch("height/0/0/0.f32"), "completed")
	var heights: PoolRealArray = terrain.floats_of(bytes)
	var cell := heights.size() / 2
	while cell < heights.size() - 1 and heights[cell] < INLAND_HEIGHT_M:
		cell += 1
	terrain.start((cell % 256 + 0.5) * PLANET_CELL_M, (cell / 256 + 0.5) * PLANET_CELL_M, camera)
