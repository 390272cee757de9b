# Streams Terrane's tiles around a node, as visible ground that bodies collide with.
#
# Godot's x is east, y is up and z is south. Its vectors hold 32-bit floats, so this node's origin
# is the place given to start(), and only tile numbers are kept in world terms.
extends Spatial

signal tile_loaded(x, y)

const CELLS := 256
const SAMPLES := CELLS + 1  # on the corner grid, neighbours share their edge samples
const MAX_FETCHES := 4
const RETRY_S := 1.0

export var world_url := "http://127.0.0.1:8080/v2/earth/1"
export(int, 0, 20) var zoom := 14
export(int, 0, 8) var radius_tiles := 2

var _focus: Spatial
var _origin_x_m := 0.0
var _origin_y_m := 0.0
var _cell_m := 1.0
var _fetches := 0
var _tiles := {}  # by _key(): {x, y}, and once loaded {body, heights} too
var _grid := PlaneMesh.new()


func start(x_m: float, y_m: float, focus: Spatial) -> void:
	_origin_x_m = x_m
	_origin_y_m = y_m
	_cell_m = pow(2.0, 17 - zoom)
	_grid.size = Vector2(CELLS, CELLS)
	_grid.subdivide_width = CELLS - 1
	_grid.subdivide_depth = CELLS - 1
	_focus = focus


# The ground's height under a point of this node, or NAN if its tile has not arrived.
func height_at(x: float, z: float) -> float:
	var east := (_origin_x_m + x) / _cell_m
	var south := (_origin_y_m + z) / _cell_m
	var tile: Dictionary = _tiles.get(_key(int(floor(east / CELLS)), int(floor(south / CELLS))), {})
	if not tile.has("heights"):
		return NAN
	east -= tile.x * CELLS
	south -= tile.y * CELLS
	var heights: PoolRealArray = tile.heights
	var at := int(south) * SAMPLES + int(east)
	var across := east - floor(east)
	var north_m: float = lerp(heights[at], heights[at + 1], across)
	var south_m: float = lerp(heights[at + SAMPLES], heights[at + SAMPLES + 1], across)
	return lerp(north_m, south_m, south - floor(south))


# A coroutine that gives the body of world_url/path. It waits out a busy or absent server.
func fetch(path: String) -> PoolByteArray:
	var request := HTTPRequest.new()
	request.use_threads = true  # otherwise it reads only one chunk a frame
	add_child(request)
	var body := PoolByteArray()
	while body.size() == 0:
		var reply := [HTTPRequest.RESULT_CANT_CONNECT, 0, [], PoolByteArray()]
		if request.request("%s/%s" % [world_url, path]) == OK:
			reply = yield(request, "request_completed")
		if reply[0] == HTTPRequest.RESULT_SUCCESS and reply[1] == HTTPClient.RESPONSE_OK:
			body = reply[3]
		else:
			printerr("%s/%s: status %d %s" % [world_url, path, reply[1], reply[3].get_string_from_utf8()])
			yield(get_tree().create_timer(RETRY_S), "timeout")
	request.queue_free()
	return body


# A serialised PoolRealArray is a type, a count and then what an f32 tile holds.
static func floats_of(bytes: PoolByteArray) -> PoolRealArray:
	var packet := StreamPeerBuffer.new()
	packet.put_u32(TYPE_REAL_ARRAY)
	packet.put_u32(bytes.size() / 4)
	packet.put_data(bytes)
	return bytes2var(packet.data_array)


static func _key(x: int, y: int) -> String:
	return "%s/%s" % [x, y]


func _process(_delta: float) -> void:
	if not _focus:
		return
	var at := to_local(_focus.global_transform.origin)
	var x := int(floor((_origin_x_m + at.x) / (CELLS * _cell_m)))
	var y := int(floor((_origin_y_m + at.z) / (CELLS * _cell_m)))
	for key in _tiles.keys():
		var tile: Dictionary = _tiles[key]
		# One tile of slack, so that pacing along a border loads nothing twice.
		if tile.has("body") and max(abs(tile.x - x), abs(tile.y - y)) > radius_tiles + 1:
			tile.body.queue_free()
			_tiles.erase(key)
	for ring in radius_tiles + 1:
		for j in range(-ring, ring + 1):
			for i in range(-ring, ring + 1):
				if _fetches < MAX_FETCHES and not _tiles.has(_key(x + i, y + j)):
					_load(x + i, y + j)


func _load(x: int, y: int) -> void:
	var tile := {"x": x, "y": y}
	var address := "%d/%s" % [zoom, _key(x, y)]
	_tiles[_key(x, y)] = tile
	_fetches += 1
	var heights: PoolByteArray = yield(fetch("height/%s.f32?grid=corner" % address), "completed")
	var picture: PoolByteArray = yield(fetch("natural/%s.png?grid=corner" % address), "completed")
	_fetches -= 1

	tile.heights = floats_of(heights)
	tile.body = StaticBody.new()
	tile.body.add_child(_make_surface(heights, picture))
	tile.body.add_child(_make_collider(tile.heights))
	var tile_m := CELLS * _cell_m
	tile.body.translation = Vector3((x + 0.5) * tile_m - _origin_x_m, 0, (y + 0.5) * tile_m - _origin_y_m)
	add_child(tile.body)
	emit_signal("tile_loaded", x, y)


func _make_surface(heights: PoolByteArray, picture: PoolByteArray) -> MeshInstance:
	var height_image := Image.new()
	height_image.create_from_data(SAMPLES, SAMPLES, false, Image.FORMAT_RF, heights)
	var color_image := Image.new()
	color_image.load_png_from_buffer(picture)
	var material := ShaderMaterial.new()
	material.shader = preload("res://terrain.shader")
	material.set_shader_param("heights_m", _texture_of(height_image, 0))
	material.set_shader_param("colors", _texture_of(color_image, Texture.FLAG_FILTER))

	var surface := MeshInstance.new()
	surface.mesh = _grid
	surface.material_override = material
	surface.scale = Vector3(_cell_m, 1, _cell_m)
	# The shader lifts the flat grid, which Godot must know in order to cull it.
	surface.set_custom_aabb(AABB(Vector3(-CELLS / 2, -10000, -CELLS / 2), Vector3(CELLS, 20000, CELLS)))
	return surface


func _make_collider(heights: PoolRealArray) -> CollisionShape:
	var shape := HeightMapShape.new()
	shape.map_width = SAMPLES
	shape.map_depth = SAMPLES
	shape.map_data = heights
	var collider := CollisionShape.new()
	collider.shape = shape
	collider.scale = Vector3(_cell_m, 1, _cell_m)
	return collider


static func _texture_of(image: Image, flags: int) -> ImageTexture:
	var texture := ImageTexture.new()
	texture.create_from_image(image, flags)
	return texture
