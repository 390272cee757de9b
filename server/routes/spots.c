// The routes that ask about one position: point, river and places.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/json.h"
#include "base/text.h"
#include "routes/routes.h"
#include "routes/service.h"

enum {
    DEFAULT_POINT_ZOOM = 17, // cells of 1 m
    DEFAULT_RIVER_ZOOM = 6,  // cells of 2 km, at which the longest river fits the limit
    DEFAULT_PLACES = 10,
};

static bool read_metres(const url *query, const char *key, double *value_m, problem *why) {
    const char *text = url_value(query, key);
    if (!text) return FAIL(why, PROBLEM_BAD_VALUE, "%s is missing; give x and y in metres", key);
    return parse_number(key, text, -TRN_WORLD_LIMIT_M, TRN_WORLD_LIMIT_M, value_m, why) &&
           (*value_m < TRN_WORLD_LIMIT_M ||
            FAIL(why, PROBLEM_BAD_VALUE, "%s must be less than %.0f", key, TRN_WORLD_LIMIT_M));
}

static bool read_whole(const url *query, const char *key, int min, int max, int fallback,
                       int *value, problem *why) {
    const char *text = url_value(query, key);
    int64_t wide = fallback;
    const bool read = !text || parse_integer(key, text, min, max, &wide, why);
    *value = (int)wide;
    return read;
}

// Reads the world and the position, which all three routes share.
static bool begin_task(const call *self, task_kind kind, task_producer *produce, problem *why) {
    spot *at = &self->task->spot;
    return call_begin_task(self, kind, produce, why) &&
           read_metres(self->url, "x", &at->x_m, why) && read_metres(self->url, "y", &at->y_m, why);
}

#define METRES_SCHEMA                                                                              \
    "{'type':'number','minimum':-281474976710656,'maximum':281474976710656,"                       \
    "'exclusiveMaximum':true}"
#define KEY_X "x", "Metres east", METRES_SCHEMA, true
#define KEY_Y "y", "Metres south", METRES_SCHEMA, true
#define NUMBER(name) "'" name "':{'type':'number'},"

// ---- point ----

static bool produce_point(renderer *painter, const task *self, buffer *out, problem *why) {
    const spot *at = &self->spot;
    const trn_terrain *terrain = renderer_terrain(painter, &self->tile.world);
    trn_point point;
    if (!core_ok(
            trn_terrain_sample(painter->generator, terrain, at->zoom, at->x_m, at->y_m, &point),
            why))
        return false;
    const bool has_provinces = edition_table[terrain->edition - 1].has_provinces;
    const char *province = NULL;
    if (has_provinces && !core_ok(trn_terrain_province(painter->generator, terrain, at->zoom,
                                                       at->x_m, at->y_m, &province),
                                  why))
        return false;
    json_t *root = json_pack(
        "{sf sf si sf sf sf ss si sf sf sf}", "x", at->x_m, "y", at->y_m, "z", at->zoom, "height",
        point.height_m, "slope", point.slope_deg, "water", point.water_m, "biome",
        trn_edition_biome(terrain->edition, point.biome)->name, "biome_id", point.biome, "uplift",
        point.uplift, "moisture", point.moisture, "temperature", point.temperature_c);
    if (province) root = json_with_member(root, "province", json_string(province));
    return json_write(root, JSON_EXACT_DIGITS, out, why);
}

static bool answer_point(const call *self, problem *why) {
    return begin_task(self, TASK_POINT, produce_point, why) &&
           read_whole(self->url, "z", 0, TRN_MAX_TILE_ZOOM, DEFAULT_POINT_ZOOM,
                      &self->task->spot.zoom, why);
}

static const route_key point_keys[] = {
    {KEY_X},
    {KEY_Y},
    {"z", "The zoom whose cell is read", "{'type':'integer','minimum':0,'maximum':20,'default':17}",
     false},
    {0},
};

const route point_route = {
    .name = "point",
    .pattern = "/{world}/{seed}/point",
    .is_in = in_every_edition,
    .summary = "Height, slope, water, biome and climate of one cell, as its tile holds them",
    .content_type = CONTENT_TYPE_JSON,
    // clang-format off
    .schema = "{'type':'object','additionalProperties':false,'properties':{"
              NUMBER("x") NUMBER("y") NUMBER("height") NUMBER("slope") NUMBER("water")
              NUMBER("uplift") NUMBER("moisture") NUMBER("temperature")
              "'province':{'type':'string','description':'On land, from edition 2 on'},"
              "'z':{'type':'integer'},'biome':{'type':'string'},'biome_id':{'type':'integer'}}}",
    // clang-format on
    .keys = point_keys,
    .answer = answer_point,
};

// ---- river ----

static bool produce_river(renderer *painter, const task *self, buffer *out, problem *why) {
    static const char *const end_names[] = {[TRN_RIVER_SEA] = "sea",
                                            [TRN_RIVER_LAKE] = "lake",
                                            [TRN_RIVER_BASIN] = "basin",
                                            [TRN_RIVER_MORE] = "more"};
    const spot *at = &self->spot;
    trn_river_point *points = malloc((size_t)at->limit * sizeof *points);
    if (!points) return fail_memory(why);
    int count = 0;
    trn_river_end end = TRN_RIVER_MORE;
    const trn_terrain *terrain = renderer_terrain(painter, &self->tile.world);
    const trn_error error = trn_terrain_trace_river(painter->generator, terrain, at->zoom, at->x_m,
                                                    at->y_m, points, at->limit, &count, &end);
    // Printed directly: it is all numbers, and a tree of them would take 50,000 allocations.
    buffer_append_text(out, "{\"points\":[");
    for (int i = 0; error == TRN_OK && i < count; i++)
        buffer_printf(out, "%s[%.17g,%.17g,%.9g]", i ? "," : "", points[i].x_m, points[i].y_m,
                      points[i].height_m);
    free(points);
    return core_ok(error, why) &&
           (buffer_printf(out, "],\"end\":\"%s\"}\n", end_names[end]) || fail_memory(why));
}

static bool answer_river(const call *self, problem *why) {
    spot *at = &self->task->spot;
    return begin_task(self, TASK_RIVER, produce_river, why) &&
           read_whole(self->url, "z", 0, TRN_MAX_RIVER_ZOOM, DEFAULT_RIVER_ZOOM, &at->zoom, why) &&
           read_whole(self->url, "limit", 1, TRN_MAX_RIVER_POINTS, TRN_MAX_RIVER_POINTS, &at->limit,
                      why);
}

static const route_key river_keys[] = {
    {KEY_X},
    {KEY_Y},
    {"z", "The zoom whose cells are followed",
     "{'type':'integer','minimum':0,'maximum':12,'default':6}", false},
    {"limit", "The most points", "{'type':'integer','minimum':1,'maximum':10000,'default':10000}",
     false},
    {0},
};

const route river_route = {
    .name = "river",
    .pattern = "/{world}/{seed}/river",
    .is_in = in_every_edition,
    .summary = "The course that water takes from a position, as [x, y, height], one point a cell",
    .content_type = CONTENT_TYPE_JSON,
    .schema = "{'type':'object','required':['points','end'],'properties':{"
              "'points':{'type':'array','items':"
              "{'type':'array','items':{'type':'number'},'minItems':3,'maxItems':3}},"
              "'end':{'type':'string','enum':['sea','lake','basin','more']}}}",
    .keys = river_keys,
    .answer = answer_river,
};

// ---- places ----

typedef struct found_place {
    const trn_place *place;
    double distance_m;
} found_place;

static int by_distance(const void *first, const void *second) {
    const found_place *a = first;
    const found_place *b = second;
    if (a->distance_m != b->distance_m) return a->distance_m < b->distance_m ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

// An edition's kinds start with those of the one before.
static const char *name_of(int kind) {
    return trn_edition_place_kind_name(TRN_LATEST_EDITION, kind);
}

static json_t *describe_place(const found_place *found) {
    const trn_place *place = found->place;
    return json_pack("{ss ss sf sf sf sf si sf}", "kind", name_of(place->kind), "name", place->name,
                     "x", place->x_m, "y", place->y_m, "height", place->height_m, "size",
                     place->size_m, "zoom", place->zoom, "distance", found->distance_m);
}

static bool produce_places(renderer *painter, const task *self, buffer *out, problem *why) {
    const spot *at = &self->spot;
    const trn_terrain *terrain = renderer_terrain(painter, &self->tile.world);
    trn_place places[TRN_ALL_PLACE_KIND_COUNT * TRN_MAX_PLACES];
    int total = 0;
    // The kinds share one search's worth of places, which bounds the cost of asking for them all.
    const int kinds = __builtin_popcount(at->kinds), share = (TRN_MAX_PLACES + kinds - 1) / kinds;
    const int each = at->limit < share ? at->limit : share;
    for (trn_place_kind kind = 0; kind < TRN_ALL_PLACE_KIND_COUNT; kind++) {
        int count = 0;
        if (at->kinds & 1U << kind &&
            !core_ok(trn_terrain_find_places(painter->generator, terrain, kind, at->x_m, at->y_m,
                                             places + total, each, &count),
                     why))
            return false;
        total += count;
    }
    found_place found[COUNT_OF(places)];
    for (int i = 0; i < total; i++) {
        const double east_m = places[i].x_m - at->x_m;
        const double south_m = places[i].y_m - at->y_m;
        found[i] = (found_place){&places[i], sqrt(east_m * east_m + south_m * south_m)};
    }
    qsort(found, (size_t)total, sizeof *found, by_distance);
    json_t *list = json_array();
    for (int i = 0; i < total && i < at->limit; i++)
        list = json_with_item(list, describe_place(&found[i]));
    return json_write(json_with_member(json_object(), "places", list), JSON_EXACT_DIGITS, out, why);
}

static bool read_kind(const char *name, int kind_count, unsigned *kinds, problem *why) {
    name_hint hint = {.unknown = name};
    for (int kind = 0; kind < kind_count; kind++) {
        if (text_is(name, name_of(kind))) {
            *kinds |= 1U << kind;
            return true;
        }
        hint_offer(&hint, name_of(kind));
    }
    return fail_unknown(why, PROBLEM_BAD_VALUE, "kind", &hint);
}

static bool read_kinds(const edition *which, const char *list, unsigned *kinds, problem *why) {
    const int kind_count = trn_describe_edition(which->number).place_kind_count;
    *kinds = list && *list ? 0 : (1U << kind_count) - 1;
    while (list && *list) {
        const size_t bytes = strcspn(list, ",");
        char name[64];
        (void)snprintf(name, sizeof name, "%.*s", (int)bytes, list);
        if (!read_kind(name, kind_count, kinds, why)) return false;
        list += bytes + (list[bytes] == ',');
    }
    return true;
}

static bool answer_places(const call *self, problem *why) {
    spot *at = &self->task->spot;
    return begin_task(self, TASK_PLACES, produce_places, why) &&
           read_kinds(self->edition, url_value(self->url, "kind"), &at->kinds, why) &&
           read_whole(self->url, "limit", 1, TRN_MAX_PLACES, DEFAULT_PLACES, &at->limit, why);
}

static const route_key places_keys[] = {
    {KEY_X},
    {KEY_Y},
    {"kind", "Kinds from place_kinds of the worlds route, with commas between; all by default",
     "{'type':'string'}", false},
    {"limit", "The most places", "{'type':'integer','minimum':1,'maximum':32,'default':10}", false},
    {0},
};

const route places_route = {
    .name = "places",
    .pattern = "/{world}/{seed}/places",
    .is_in = in_every_edition,
    .summary = "The nearest landmarks and scenic spots, nearest first",
    .content_type = CONTENT_TYPE_JSON,
    // clang-format off
    .schema = "{'type':'object','required':['places'],'properties':{'places':{'type':'array',"
              "'items':{'type':'object','additionalProperties':false,'properties':{"
              NUMBER("x") NUMBER("y") NUMBER("height") NUMBER("size") NUMBER("distance")
              "'kind':{'type':'string'},'name':{'type':'string'},'zoom':{'type':'integer'}}}}}}",
    // clang-format on
    .keys = places_keys,
    .answer = answer_places,
};
