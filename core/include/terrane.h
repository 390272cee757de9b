// libterrane: endless procedural terrain whose rivers run to the sea.
//
// Coordinates. The world is a plane in metres: x east, y south, height up, sea level 0. At zoom z
// it is cut into square cells of 2^(17 - z) m, and cell (0, 0) has its north-west corner at the
// origin. Tile z/x/y is the 256 x 256 cells from (256 x, 256 y). Rows run north to south.
//
// Results. A world's heights, water and biomes depend on its seed and recipe alone: not on the
// window asked for, the cache, the thread, the instruction set or the order of calls.
//
// Threads. The library has no mutable globals. A cache may be shared by any number of threads. A
// generator serves one thread at a time. Everything else is a plain value.
//
// Failure. A call that returns an error leaves its objects usable and its output unspecified.
#ifndef TERRANE_H
#define TERRANE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define TRN_API __attribute__((visibility("default")))
#else
#define TRN_API
#endif

// ---- Limits and errors -------------------------------------------------------------------------

enum {
    TRN_TILE_CELLS = 256,
    TRN_MAX_TILE_ZOOM = 20,
    TRN_MAX_ZOOM = 21, // a 512-sample tile of zoom 20 is made of these cells
    TRN_MAX_WINDOW_SIDE = 1 << 20,
    TRN_MAX_HEIGHT_M = 10000, // heights lie within plus and minus this
    TRN_MAX_SEED_BYTES = 256,
    TRN_MAX_PARAMS = 128,
    TRN_MAX_RIVER_ZOOM = 12,
    TRN_MAX_RIVER_POINTS = 10000,
    TRN_MAX_PLACES = 32,
};

// -TRN_WORLD_LIMIT_M <= x, y < TRN_WORLD_LIMIT_M. A window may reach one tile beyond.
#define TRN_WORLD_LIMIT_M 281474976710656.0 // 2^48

typedef enum trn_error {
    TRN_OK,
    TRN_ERROR_ARGUMENT,    // a null pointer or malformed text
    TRN_ERROR_RANGE,       // a number outside its limits
    TRN_ERROR_NAME,        // no parameter, recipe or kind has that name
    TRN_ERROR_MEMORY,      // an allocation failed
    TRN_ERROR_UNSUPPORTED, // this CPU or build lacks the instruction set
} trn_error;

TRN_API const char *trn_error_text(trn_error error);
TRN_API const char *trn_version(void);

// Changes whenever the colours of a picture or the triangles of a mesh do.
TRN_API int trn_renderer_revision(void);

// The side of a cell, for zooms 0 to TRN_MAX_ZOOM.
TRN_API double trn_cell_m(int zoom);

// ---- Worlds ------------------------------------------------------------------------------------

typedef struct trn_param {
    const char *name; // "group.name"
    const char *unit; // "" for a pure number
    const char *summary;
    double min, max, default_value;
} trn_param;

TRN_API int trn_param_count(void);
TRN_API const trn_param *trn_param_at(int index); // NULL outside 0..count-1
TRN_API int trn_param_find(const char *name);     // the index, or trn_param_count() if unknown

// values[i] belongs to trn_param_at(i); the rest are 0.
typedef struct trn_recipe {
    double values[TRN_MAX_PARAMS];
} trn_recipe;

TRN_API trn_recipe trn_default_recipe(void); // the recipe named "earth"
TRN_API trn_error trn_recipe_set(trn_recipe *recipe, const char *name, double value);
TRN_API uint64_t trn_recipe_hash(const trn_recipe *recipe);

TRN_API int trn_builtin_recipe_count(void);
TRN_API const char *trn_builtin_recipe_name(int index); // NULL outside 0..count-1
TRN_API trn_error trn_builtin_recipe(const char *name, trn_recipe *recipe);

// Decimal digits that fit 64 bits are that number. Any other UTF-8 text is hashed with 64-bit
// FNV-1a. Empty or invalid text is TRN_ERROR_ARGUMENT; over TRN_MAX_SEED_BYTES is TRN_ERROR_RANGE.
TRN_API trn_error trn_seed_from_text(const char *text, size_t bytes, uint64_t *seed);

typedef struct trn_world {
    uint64_t seed;
    trn_recipe recipe;
} trn_world;

// ---- Caches and generators ---------------------------------------------------------------------

// Zeroed, it means malloc and free. A cache calls its allocator from every thread that uses it.
typedef struct trn_allocator {
    void *(*allocate)(void *context, size_t bytes); // NULL on failure
    void (*release)(void *context, void *memory);
    void *context;
} trn_allocator;

typedef enum trn_simd {
    TRN_SIMD_BEST,
    TRN_SIMD_SCALAR,
    TRN_SIMD_SSE2,
    TRN_SIMD_AVX2,
    TRN_SIMD_AVX512,
    TRN_SIMD_NEON,
    TRN_SIMD_COUNT,
} trn_simd;

TRN_API const char *trn_simd_name(trn_simd simd); // "best", "scalar", "sse2", ...; else NULL
TRN_API bool trn_simd_supported(trn_simd simd);
TRN_API trn_simd trn_simd_best(void);

// Keeps blocks of the drainage pyramid, of any number of worlds, and drops the least recently used.
typedef struct trn_cache trn_cache;

enum { TRN_MIN_CACHE_BYTES = 16 << 20 };

typedef struct trn_cache_def {
    size_t budget_bytes; // less than TRN_MIN_CACHE_BYTES counts as that much
    trn_allocator allocator;
} trn_cache_def;

typedef struct trn_cache_stats {
    size_t bytes, budget_bytes;
    uint64_t blocks, hits, misses, evictions;
} trn_cache_stats;

TRN_API trn_cache_def trn_default_cache_def(void);
TRN_API trn_error trn_cache_create(const trn_cache_def *def, trn_cache **cache);
TRN_API void trn_cache_destroy(trn_cache *cache); // after its generators; NULL is allowed
TRN_API trn_cache_stats trn_cache_get_stats(trn_cache *cache);

// One thread's working memory. It serves any world.
typedef struct trn_generator trn_generator;

// The most that a generator allocates, apart from its cache and the meshes that it hands out.
enum { TRN_GENERATOR_BYTES = 24 << 20 };

typedef struct trn_generator_def {
    trn_cache *cache; // NULL gives the generator a default cache of its own
    trn_simd simd;
    trn_allocator allocator;
} trn_generator_def;

TRN_API trn_generator_def trn_default_generator_def(void);
TRN_API trn_error trn_generator_create(const trn_generator_def *def, trn_generator **generator);
TRN_API void trn_generator_destroy(trn_generator *generator); // NULL is allowed

// ---- Samples -----------------------------------------------------------------------------------

typedef enum trn_grid {
    TRN_GRID_CENTER, // sample (i, j) lies at the centre of cell (x + i, y + j)
    TRN_GRID_CORNER, // and here at its north-west corner
} trn_grid;

typedef struct trn_window {
    int zoom;
    int64_t x, y;      // the first cell
    int width, height; // in samples, 1 to TRN_MAX_WINDOW_SIDE
    trn_grid grid;
} trn_window;

// The window of tile z/x/y. `size` is 256 or 512; a corner grid has one more sample a side.
TRN_API trn_error trn_tile_window(int z, int64_t x, int64_t y, int size, trn_grid grid,
                                  trn_window *window);

// Caller-owned planes of width x height samples, row after row. Null ones are skipped.
typedef struct trn_planes {
    float *height_m;      // the ground, under any water, with rock pillars as seen from above
    float *ground_m;      // the same without the pillars, for use beside their meshes
    float *water_m;       // depth of sea, lake or river; 0 where dry
    float *uplift;        // -1 (rift, trench) to 1 (the core of a range)
    float *moisture;      // 0 (desert) to 1 (rainforest)
    float *temperature_c; // the year's mean
    uint8_t *biome;       // for trn_biome_at
} trn_planes;

TRN_API trn_error trn_fill(trn_generator *generator, const trn_world *world,
                           const trn_window *window, const trn_planes *planes);

typedef struct trn_biome {
    const char *name; // "temperate_forest"
    uint8_t color[3];
} trn_biome;

TRN_API int trn_biome_count(void);
TRN_API const trn_biome *trn_biome_at(int id); // NULL outside 0..count-1

typedef struct trn_point {
    float height_m, slope_deg, water_m, uplift, moisture, temperature_c;
    int biome;
} trn_point;

// The values of the cell that holds (x_m, y_m), as trn_fill gives them.
TRN_API trn_error trn_sample(trn_generator *generator, const trn_world *world, int zoom, double x_m,
                             double y_m, trn_point *point);

// ---- Pictures ----------------------------------------------------------------------------------

typedef enum trn_picture {
    TRN_PICTURE_RELIEF,  // atlas tints and shading
    TRN_PICTURE_NATURAL, // seen from above, under a trn_light
    TRN_PICTURE_SURFACE, // the colours of NATURAL's ground with no light, water or cloud
    TRN_PICTURE_NORMAL,  // (n + 1) / 2 with red east, green north and blue up
    TRN_PICTURE_WATER,
    TRN_PICTURE_UPLIFT,
    TRN_PICTURE_MOISTURE,
    TRN_PICTURE_TEMPERATURE,
    TRN_PICTURE_COUNT,
} trn_picture;

// values[i] belongs to trn_light_param_at(i): sun.height, sun.azimuth, cloud.cover and so on.
typedef struct trn_light {
    double values[16];
} trn_light;

TRN_API int trn_light_param_count(void);
TRN_API const trn_param *trn_light_param_at(int index); // NULL outside 0..count-1
TRN_API trn_light trn_default_light(void);
TRN_API trn_error trn_light_set(trn_light *light, const char *name, double value);

// Writes width x height x 3 bytes of red, green and blue. A null `light` is the default one.
TRN_API trn_error trn_paint(trn_generator *generator, const trn_world *world,
                            const trn_window *window, trn_picture picture, const trn_light *light,
                            uint8_t *rgb);

typedef struct trn_color_stop {
    float value;
    uint8_t color[3];
} trn_color_stop;

typedef struct trn_legend {
    const char *unit;
    const trn_color_stop *stops; // by rising value
    int count;                   // 0 for a picture with no colour scale
} trn_legend;

TRN_API trn_legend trn_picture_legend(trn_picture picture);

// ---- Rivers and places -------------------------------------------------------------------------

typedef struct trn_river_point {
    double x_m, y_m;
    float height_m; // of the water; never above the point before
} trn_river_point;

typedef enum trn_river_end {
    TRN_RIVER_SEA,
    TRN_RIVER_LAKE,  // one with no outlet
    TRN_RIVER_BASIN, // a dry one
    TRN_RIVER_MORE,  // `capacity` was reached
} trn_river_end;

// Follows water from (x_m, y_m), one point a cell. `zoom` is at most TRN_MAX_RIVER_ZOOM and
// `capacity` is 1 to TRN_MAX_RIVER_POINTS.
TRN_API trn_error trn_trace_river(trn_generator *generator, const trn_world *world, int zoom,
                                  double x_m, double y_m, trn_river_point *points, int capacity,
                                  int *count, trn_river_end *end);

typedef enum trn_place_kind {
    TRN_PLACE_PEAK,
    TRN_PLACE_VOLCANO,
    TRN_PLACE_CRATER,
    TRN_PLACE_PILLARS,
    TRN_PLACE_LAKE,
    TRN_PLACE_RIVER_MOUTH,
    TRN_PLACE_RIFT,
    TRN_PLACE_DUNES,
    TRN_PLACE_SCENIC,
    TRN_PLACE_KIND_COUNT, // of edition 1
    // From edition 2 on:
    TRN_PLACE_CANYON = TRN_PLACE_KIND_COUNT,
    TRN_PLACE_GLACIER,
    TRN_PLACE_DELTA,
    TRN_PLACE_WATERFALL,
    TRN_ALL_PLACE_KIND_COUNT,
} trn_place_kind;

// "peak", "volcano", "crater", "pillars", "lake", "river_mouth", "rift", "dunes", "scenic"; or NULL
// for any other kind, which trn_edition_place_kind_name may know.
TRN_API const char *trn_place_kind_name(trn_place_kind kind);

typedef struct trn_place {
    trn_place_kind kind;
    double x_m, y_m;
    float height_m;
    float size_m; // across
    int zoom;     // one at which it fills a good part of a screen
    char name[48];
} trn_place;

// The nearest places of one kind, nearest first. The search is bounded, so it may find none.
// `capacity` is 1 to TRN_MAX_PLACES. A place is the same from wherever it is found.
TRN_API trn_error trn_find_places(trn_generator *generator, const trn_world *world,
                                  trn_place_kind kind, double x_m, double y_m, trn_place *places,
                                  int capacity, int *count);

// ---- Meshes ------------------------------------------------------------------------------------

enum { TRN_MAX_MESH_SAMPLES = 2 * TRN_TILE_CELLS + 1 }; // a side

typedef struct trn_vertex {
    float position_m[3]; // east of the window's first sample, height, and south of it
    float normal[3];
    uint8_t color[4]; // sRGB, unlit; the fourth is 255
} trn_vertex;

// Triangles, counter-clockwise from outside. An empty part has no vertices and null pointers.
typedef struct trn_mesh_part {
    trn_vertex *vertices;
    uint32_t *indices; // three a triangle
    uint32_t vertex_count, index_count;
} trn_mesh_part;

typedef struct trn_mesh {
    // Follows trn_planes.ground_m. Every sample on the window's border is a vertex, so neighbours
    // of one zoom meet exactly, whatever their errors.
    trn_mesh_part ground;
    // Closed solids: every pillar whose axis lies in the window, west and north borders included.
    trn_mesh_part pillars;
    trn_allocator allocator; // the generator's, for trn_mesh_free
} trn_mesh;

typedef struct trn_mesh_def {
    // No sample lies further than this above or below the ground's triangles. It also picks the
    // pillars' level of detail. Negative means half a cell.
    double error_m;
    bool ground, pillars;
    bool skirts; // walls that hang from the ground's border, to hide gaps beside other zooms
} trn_mesh_def;

TRN_API trn_mesh_def trn_default_mesh_def(void);

// The window is a corner grid of 2 to TRN_MAX_MESH_SAMPLES samples a side. A null `def` is the
// default one. The mesh may outlive the generator; after an error it is empty.
TRN_API trn_error trn_mesh_build(trn_generator *generator, const trn_world *world,
                                 const trn_window *window, const trn_mesh_def *def, trn_mesh *mesh);
TRN_API void trn_mesh_free(trn_mesh *mesh); // leaves it empty; NULL and a zeroed mesh are allowed

// ---- Your own map, from edition 2 on -----------------------------------------------------------

// A rough map whose coasts, heights and valleys a world keeps. Beyond it the land falls away to
// ocean, and the seed's own continents go on further out. It never changes once it is made, so any
// number of threads, seeds and recipes may share it.
typedef struct trn_guide trn_guide;

enum {
    TRN_MIN_GUIDE_SIDE = 2,
    TRN_MAX_GUIDE_SIDE = 1 << 15,
    TRN_MAX_GUIDE_SAMPLES = 1 << 26,
    TRN_MIN_GUIDE_CELL_M = 32,
    TRN_MAX_GUIDE_CELL_M = 1 << 17,
};

typedef enum trn_guide_kind {
    TRN_GUIDE_HEIGHTS, // samples are metres above the sea; those past TRN_MAX_HEIGHT_M are cut to
                       // it
    TRN_GUIDE_OUTLINE, // samples are above 0 on land, whose interior the seed invents
} trn_guide_kind;

typedef struct trn_guide_def {
    const float *samples; // width x height, north row first; NaN is sea. Not kept after the call
    int width, height;
    trn_guide_kind kind;
    double cell_m;
    double west_m, north_m; // the first sample's north-west corner; the map lies within the world
    float step_m;           // what the heights were rounded to, so as to smooth its steps; or 0
    void (*progress)(void *context, double share); // called now and then with 0 to 1; may be null
    void *progress_context;
    trn_allocator allocator;
} trn_guide_def;

TRN_API trn_guide_def trn_default_guide_def(void);
TRN_API trn_error trn_guide_create(const trn_guide_def *def, trn_guide **guide);
TRN_API void trn_guide_destroy(trn_guide *guide); // once no call is using it; NULL is allowed
TRN_API size_t trn_guide_bytes(const trn_guide *guide);

// Strokes that reshape a world. Each is a line through its points, drawn with a round brush, over
// the strokes before it.
enum {
    TRN_MAX_SKETCH_BYTES = 4096,
    TRN_MAX_STROKES = 64,
    TRN_MAX_SKETCH_POINTS = 512,
    TRN_MIN_STROKE_RADIUS_M = 16,
    TRN_MAX_STROKE_RADIUS_M = 1 << 22,
    TRN_MAX_SKETCH_SIDE_M = 1 << 26, // of the rectangle around all the points
};

typedef enum trn_stroke_kind {
    TRN_STROKE_LAND,
    TRN_STROKE_SEA,
    TRN_STROKE_RANGE,
    TRN_STROKE_PLATEAU,
    TRN_STROKE_LAKE,
    TRN_STROKE_VOLCANO,
    TRN_STROKE_KIND_COUNT,
} trn_stroke_kind;

typedef struct trn_stroke {
    trn_stroke_kind kind;
    int radius_m;
    int height_m;    // or depth, up to TRN_MAX_HEIGHT_M; 0 suits it to the kind and the radius
    int point_count; // at least 1; they follow those of the stroke before
} trn_stroke;

typedef struct trn_sketch {
    int stroke_count;
    trn_stroke strokes[TRN_MAX_STROKES];
    int64_t points_m[TRN_MAX_SKETCH_POINTS][2]; // x and y
} trn_sketch;

enum { TRN_PROBLEM_BYTES = 128 };

// Strokes are joined by "~". Each is a kind, perhaps with a height, then its radius, its first
// point and the steps to its other points, all in whole metres and joined by "_":
//
//     land_900000_16000000_9000000_2000000_-500000~range3500_90000_16000000_9000000_1500000_0
//
// Empty text has no strokes. After an error `problem`, unless it is null, names the cause.
TRN_API trn_error trn_sketch_from_text(const char *text, size_t bytes, trn_sketch *sketch,
                                       char problem[TRN_PROBLEM_BYTES]);

// "land", "sea", "range", "plateau", "lake", "volcano"; or NULL
TRN_API const char *trn_stroke_kind_name(trn_stroke_kind kind);

// ---- Editions ----------------------------------------------------------------------------------
//
// An edition is a whole method of making terrain, and never changes once it is released. The calls
// above that take a trn_world or a trn_recipe read edition 1. These read any edition.

enum { TRN_LATEST_EDITION = 2 };

typedef struct trn_edition_info {
    const trn_param *params;
    int param_count, recipe_count, biome_count;
    int place_kind_count; // its kinds are those from 0 to one less
} trn_edition_info;

TRN_API trn_edition_info trn_describe_edition(int edition); // zeroed if there is no such edition
TRN_API const char *trn_edition_recipe_name(int edition, int index); // NULL outside 0..count-1
TRN_API const trn_biome *trn_edition_biome(int edition, int id);     // NULL outside 0..count-1
// As trn_place_kind_name, and then "canyon", "glacier", "delta" and "waterfall".
TRN_API const char *trn_edition_place_kind_name(int edition, int kind); // NULL outside 0..count-1

// Everything that decides a world's terrain. recipe.values[i] belongs to its edition's params[i].
typedef struct trn_terrain {
    int edition;
    uint64_t seed;
    trn_recipe recipe;
    const trn_guide *guide;   // may be null, and is in edition 1
    const trn_sketch *sketch; // the same
} trn_terrain;

// Starts from a built-in recipe. A null `recipe` is "earth", which is every parameter's default.
TRN_API trn_error trn_terrain_init(trn_terrain *terrain, int edition, const char *recipe,
                                   uint64_t seed);
TRN_API trn_error trn_terrain_set(trn_terrain *terrain, const char *name, double value);
TRN_API uint64_t trn_terrain_hash(const trn_terrain *terrain); // of all but the seed

// As trn_fill, trn_sample, trn_paint, trn_trace_river, trn_find_places and trn_mesh_build.
TRN_API trn_error trn_terrain_fill(trn_generator *generator, const trn_terrain *terrain,
                                   const trn_window *window, const trn_planes *planes);
TRN_API trn_error trn_terrain_sample(trn_generator *generator, const trn_terrain *terrain, int zoom,
                                     double x_m, double y_m, trn_point *point);
TRN_API trn_error trn_terrain_paint(trn_generator *generator, const trn_terrain *terrain,
                                    const trn_window *window, trn_picture picture,
                                    const trn_light *light, uint8_t *rgb);
TRN_API trn_error trn_terrain_trace_river(trn_generator *generator, const trn_terrain *terrain,
                                          int zoom, double x_m, double y_m, trn_river_point *points,
                                          int capacity, int *count, trn_river_end *end);
TRN_API trn_error trn_terrain_find_places(trn_generator *generator, const trn_terrain *terrain,
                                          trn_place_kind kind, double x_m, double y_m,
                                          trn_place *places, int capacity, int *count);
TRN_API trn_error trn_terrain_mesh(trn_generator *generator, const trn_terrain *terrain,
                                   const trn_window *window, const trn_mesh_def *def,
                                   trn_mesh *mesh);

// The kind of land at a position, such as "plains" or "glacial", with the arguments of
// trn_terrain_sample. The name is a static string; or NULL at sea, in edition 1 and after an error.
TRN_API trn_error trn_terrain_province(trn_generator *generator, const trn_terrain *terrain,
                                       int zoom, double x_m, double y_m, const char **name);

// A dry, handsome place that is typical of the world, within tile 0/0/0: on the guide or the sketch
// if that lies there. Its kind is TRN_PLACE_SCENIC. A world with no land there gives open sea.
TRN_API trn_error trn_terrain_start(trn_generator *generator, const trn_terrain *terrain,
                                    trn_place *start);

#ifdef __cplusplus
}
#endif

#endif
