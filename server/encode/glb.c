#include "encode/glb.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

enum {
    HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
    MAGIC = 0x46546C67,      // "glTF"
    JSON_CHUNK = 0x4E4F534A, // "JSON"
    DATA_CHUNK = 0x004E4942, // "BIN"
    TYPE_UINT16 = 5123,
    TYPE_UINT32 = 5125,
    TYPE_FLOAT = 5126,
    TARGET_VERTICES = 34962,
    TARGET_INDICES = 34963,
    FIXED_JSON_BYTES = 512,
    NODE_JSON_BYTES = 1024,
};

// glTF's colours are linear, and eight bits of that would band in the shadows.
typedef struct packed_vertex {
    float position_m[3], normal[3];
    uint16_t color[4];
} packed_vertex;

static const float empty_scene_data = 0;
static uint16_t linear_from_srgb[256];

static void fill_linear_table(void) {
    for (int i = 0; i < 256; i++) {
        const double value = i / 255.0;
        const double linear = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
        linear_from_srgb[i] = (uint16_t)lround(linear * UINT16_MAX);
    }
}

// A 16-bit index may not be 65535.
static bool has_short_indices(uint32_t vertex_count) { return vertex_count <= UINT16_MAX; }

static size_t index_bytes(uint32_t vertex_count, uint32_t index_count) {
    const size_t bytes = (size_t)index_count * (has_short_indices(vertex_count) ? 2 : 4);
    return (bytes + 3) / 4 * 4;
}

static size_t node_bytes(const glb_node *node) {
    return node->vertex_count * sizeof(packed_vertex) +
           index_bytes(node->vertex_count, node->index_count);
}

static int describe_part(const trn_mesh_part *part, const char *name, glb_node *node) {
    if (part->vertex_count == 0) return 0;
    glb_node made = {.name = name,
                     .vertex_count = part->vertex_count,
                     .index_count = part->index_count,
                     .least_m = {INFINITY, INFINITY, INFINITY},
                     .most_m = {-INFINITY, -INFINITY, -INFINITY}};
    for (uint32_t i = 0; i < part->vertex_count; i++) {
        for (int axis = 0; axis < 3; axis++) {
            const float at_m = part->vertices[i].position_m[axis];
            made.least_m[axis] = at_m < made.least_m[axis] ? at_m : made.least_m[axis];
            made.most_m[axis] = at_m > made.most_m[axis] ? at_m : made.most_m[axis];
        }
    }
    *node = made;
    return 1;
}

int glb_describe(const trn_mesh *mesh, glb_node nodes[GLB_NODES_PER_MESH]) {
    const int count = describe_part(&mesh->ground, "ground", nodes);
    return count + describe_part(&mesh->pillars, "pillars", nodes + count);
}

static bool append_part(const trn_mesh_part *part, buffer *out) {
    if (part->vertex_count == 0) return true;
    const size_t indices_size = index_bytes(part->vertex_count, part->index_count);
    const size_t size = part->vertex_count * sizeof(packed_vertex) + indices_size;
    uint8_t *next = buffer_reserve(out, size);
    if (!next) return false;
    out->size += size;
    for (uint32_t i = 0; i < part->vertex_count; i++, next += sizeof(packed_vertex)) {
        const trn_vertex *vertex = &part->vertices[i];
        const uint16_t color[4] = {linear_from_srgb[vertex->color[0]],
                                   linear_from_srgb[vertex->color[1]],
                                   linear_from_srgb[vertex->color[2]], UINT16_MAX};
        _Static_assert(offsetof(trn_vertex, color) == offsetof(packed_vertex, color), "same start");
        memcpy(next, vertex, offsetof(packed_vertex, color));
        memcpy(next + offsetof(packed_vertex, color), color, sizeof color);
    }
    if (!has_short_indices(part->vertex_count)) {
        memcpy(next, part->indices, indices_size);
        return true;
    }
    memset(next + indices_size - 2, 0, 2); // padding, after an odd count
    const uint32_t *indices = part->indices;
    for (size_t i = 0, count = part->index_count; i < count; i++) {
        const uint16_t index = (uint16_t)indices[i];
        memcpy(next + i * sizeof index, &index, sizeof index);
    }
    return true;
}

bool glb_append_data(const trn_mesh *mesh, buffer *out) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_linear_table);
    return append_part(&mesh->ground, out) && append_part(&mesh->pillars, out);
}

// Each writes node i's entries in one of the JSON's arrays. Its data starts at `offset`.
typedef void entry_writer(const glb_node *node, size_t i, size_t offset, buffer *out);

static void write_root(const glb_node *node, size_t i, size_t offset, buffer *out) {
    (void)node;
    (void)offset;
    buffer_printf(out, "%zu", i);
}

static void write_node(const glb_node *node, size_t i, size_t offset, buffer *out) {
    (void)offset;
    buffer_printf(out, "{\"name\":\"%s\",\"mesh\":%zu", node->name, i);
    if (node->east_m != 0 || node->south_m != 0)
        buffer_printf(out, ",\"translation\":[%.17g,0,%.17g]", node->east_m, node->south_m);
    buffer_append_text(out, "}");
}

static void write_mesh(const glb_node *node, size_t i, size_t offset, buffer *out) {
    (void)node;
    (void)offset;
    buffer_printf(
        out,
        "{\"primitives\":[{\"attributes\":{\"POSITION\":%zu,\"NORMAL\":%zu,\"COLOR_0\":%zu},"
        "\"indices\":%zu,\"material\":0}]}",
        4 * i, 4 * i + 1, 4 * i + 2, 4 * i + 3);
}

static void open_accessor(size_t view, size_t offset, int component, uint32_t count,
                          const char *type, buffer *out) {
    buffer_printf(
        out,
        "{\"bufferView\":%zu,\"byteOffset\":%zu,\"componentType\":%d,\"count\":%u,\"type\":\"%s\"",
        view, offset, component, count, type);
}

static void write_accessors(const glb_node *node, size_t i, size_t offset, buffer *out) {
    (void)offset;
    const float *least = node->least_m;
    const float *most = node->most_m;
    open_accessor(2 * i, 0, TYPE_FLOAT, node->vertex_count, "VEC3", out);
    buffer_printf(out, ",\"min\":[%.17g,%.17g,%.17g],\"max\":[%.17g,%.17g,%.17g]},", least[0],
                  least[1], least[2], most[0], most[1], most[2]);
    open_accessor(2 * i, offsetof(packed_vertex, normal), TYPE_FLOAT, node->vertex_count, "VEC3",
                  out);
    buffer_append_text(out, "},");
    open_accessor(2 * i, offsetof(packed_vertex, color), TYPE_UINT16, node->vertex_count, "VEC4",
                  out);
    buffer_append_text(out, ",\"normalized\":true},");
    open_accessor(2 * i + 1, 0, has_short_indices(node->vertex_count) ? TYPE_UINT16 : TYPE_UINT32,
                  node->index_count, "SCALAR", out);
    buffer_append_text(out, "}");
}

static void write_views(const glb_node *node, size_t i, size_t offset, buffer *out) {
    (void)i;
    const size_t vertex_bytes = node->vertex_count * sizeof(packed_vertex);
    buffer_printf(
        out,
        "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu,\"byteStride\":%zu,\"target\":%d},"
        "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu,\"target\":%d}",
        offset, vertex_bytes, sizeof(packed_vertex), TARGET_VERTICES, offset + vertex_bytes,
        node_bytes(node) - vertex_bytes, TARGET_INDICES);
}

// Returns the size of all the nodes' data.
static size_t write_array(const char *before, entry_writer *write, const glb_node *nodes,
                          size_t count, buffer *out) {
    size_t offset = 0;
    buffer_append_text(out, before);
    for (size_t i = 0; i < count; offset += node_bytes(&nodes[i++])) {
        buffer_append_text(out, i == 0 ? "[" : ",");
        write(&nodes[i], i, offset, out);
    }
    buffer_append_text(out, "]");
    return offset;
}

// Godot refuses a scene with no nodes, and Godot 3.2 also a file with no accessors or buffer views.
// glTF allows no empty arrays, so there is one of each, over a single number.
static size_t write_empty_scene(buffer *out) {
    buffer_append_text(
        out, "\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"name\":\"empty\"}],\"accessors\":[");
    open_accessor(0, 0, TYPE_FLOAT, 1, "SCALAR", out);
    buffer_printf(out,
                  "}],\"bufferViews\":[{\"buffer\":0,\"byteLength\":%zu}],\"buffers\":[{"
                  "\"byteLength\":%zu}]}",
                  sizeof empty_scene_data, sizeof empty_scene_data);
    return sizeof empty_scene_data;
}

static size_t write_json(const glb_node *nodes, size_t count, buffer *out) {
    buffer_append_text(out,
                       "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Terrane\"},\"scene\":0,");
    if (count == 0) return write_empty_scene(out);
    write_array("\"scenes\":[{\"nodes\":", write_root, nodes, count, out);
    write_array("}],\"nodes\":", write_node, nodes, count, out);
    write_array(",\"meshes\":", write_mesh, nodes, count, out);
    write_array(",\"accessors\":", write_accessors, nodes, count, out);
    const size_t data_bytes = write_array(",\"bufferViews\":", write_views, nodes, count, out);
    // The default material is metal.
    buffer_printf(
        out,
        ",\"materials\":[{\"name\":\"terrain\",\"pbrMetallicRoughness\":{\"metallicFactor\":0}}],"
        "\"buffers\":[{\"byteLength\":%zu}]}",
        data_bytes);
    return data_bytes;
}

size_t glb_most_head_bytes(size_t count) { return FIXED_JSON_BYTES + count * NODE_JSON_BYTES; }

bool glb_append_head(const glb_node *nodes, size_t count, size_t least_bytes, buffer *out,
                     problem *why) {
    const size_t start = out->size;
    const uint8_t blank[HEADER_BYTES + CHUNK_HEADER_BYTES] = {0};
    buffer_append(out, blank, sizeof blank);
    const size_t data_bytes = write_json(nodes, count, out);
    while (!out->failed &&
           ((out->size - start) % 4 || out->size - start + CHUNK_HEADER_BYTES < least_bytes))
        buffer_append(out, " ", 1);
    const size_t json_bytes = out->size - start - sizeof blank;
    const uint32_t tail[] = {(uint32_t)data_bytes, DATA_CHUNK};
    buffer_append(out, tail, sizeof tail);
    const size_t file_bytes = out->size - start + data_bytes;
    if (count == 0) buffer_append(out, &empty_scene_data, sizeof empty_scene_data);
    if (out->failed) return fail_memory(why);
    if (file_bytes > UINT32_MAX)
        return FAIL(why, PROBLEM_BAD_VALUE, "a GLB file holds at most 4 GB");
    const uint32_t head[] = {MAGIC, 2, (uint32_t)file_bytes, (uint32_t)json_bytes, JSON_CHUNK};
    memcpy(out->bytes + start, head, sizeof head);
    return true;
}

bool encode_glb(const trn_mesh *mesh, buffer *out, problem *why) {
    glb_node nodes[GLB_NODES_PER_MESH];
    const int count = glb_describe(mesh, nodes);
    return glb_append_head(nodes, (size_t)count, 0, out, why) &&
           (glb_append_data(mesh, out) || fail_memory(why));
}
