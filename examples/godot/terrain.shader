// Lifts a flat grid of one unit a cell to a tile's heights. The picture is already lit.
shader_type spatial;
render_mode unshaded;

uniform sampler2D heights_m;
uniform sampler2D colors : hint_albedo;

void vertex() {
	UV = (VERTEX.xz + 128.5) / 257.0;
	VERTEX.y = textureLod(heights_m, UV, 0.0).r;
}

void fragment() {
	ALBEDO = texture(colors, UV).rgb;
}
