// Measures of a view's shapes, and a bare world to try one landform at a time on.
#ifndef TESTS_CORE_MEASURES_H
#define TESTS_CORE_MEASURES_H

#include "support.h"

// Climate bands run east to west, from a pole at y = 0 to an equator here and on to the next pole.
#define EQUATOR_M 0x1p24
static const spot TROPICS = {0, EQUATOR_M};

// Mild, moist plains from edge to edge, with no landforms.
static inline trn_terrain bare_world(uint64_t seed) {
    const char *const off[] = {

#if TESTED_EDITION == 1
        "ranges.count",
        "ranges.coastal",
        "rifts.count",
        "volcanoes.arcs",
#else
        "plates.colliding",
        "plates.sutures",
        "plates.rifting",
        "rifts.depth_m",
        "volcanoes.activity",
        "karst.share",
#endif
        "hills.share",
        "plateaus.share",
        "depressions.share",
        "volcanoes.lone",
        "mountains.lone",
        "craters.share",
        "ice.cap_m",
        "dunes.share",
        "pillars.share",
        "pillars.mesas",
        "lakes.share",
        "coast.drowning_m",
        "coast.fjords_m"
    };
    trn_terrain world = with(world_of("earth", seed), "continents.land_share", 0.95);
    for (int i = 0; i < COUNT(off); i++) world = with(world, off[i], 0);
    return with(with(world, "climate.equator_c", 22), "climate.pole_c", 15);
}

// One window, with a landform switched on and off.
typedef struct pair {
    view on, off;
} pair;

static inline pair pair_of(trn_terrain on, const char *parameter, trn_window window) {
    trn_terrain off = with(on, parameter, 0);
    return (pair){view_of(&on, window), view_of(&off, window)};
}

static inline void free_pair(pair *p) {
    free_view(&p->on);
    free_view(&p->off);
}

static inline bool is_within(const view *v, int i, int margin) {
    int x = i % v->window.width, y = i / v->window.width;
    return x >= margin && y >= margin && x < v->window.width - margin &&
           y < v->window.height - margin;
}

// The height `reach` samples away, in one of RAYS directions.
enum { RAYS = 16 };
static inline float height_along(const view *v, int i, int ray, int reach) {
    double angle = 2 * M_PI * ray / RAYS;
    return v->at
        .height_m[i + lround(reach * sin(angle)) * v->window.width + lround(reach * cos(angle))];
}

static inline double slope_at(const view *v, int i) {
    const float *h = v->at.height_m + i;
    return hypotf(h[1] - h[-1], h[v->window.width] - h[-v->window.width]) /
           (2 * trn_cell_m(v->window.zoom));
}

static inline double height_share(const view *v, double least_m, double most_m) {
    int count = 0;
    for (int i = 0; i < v->count; i++)
        count += v->at.height_m[i] >= least_m && v->at.height_m[i] <= most_m;
    return (double)count / v->count;
}

static inline double mean_of(const view *v, const float *plane) {
    double sum = 0;
    for (int i = 0; i < v->count; i++) sum += plane[i];
    return sum / v->count;
}

static inline int highest_of(const view *v, const float *plane) {
    int best = 0;
    for (int i = 0; i < v->count; i++)
        if (plane[i] > plane[best]) best = i;
    return best;
}

// The mean step between samples that lie `reach` apart.
static inline double roughness_m(const view *v, int reach) {
    double sum = 0, count = 0;
    for (int i = 0; i < v->count; i++) {
        if (!is_within(v, i, reach)) continue;
        const float *h = v->at.height_m + i;
        sum += fabsf(h[reach] - h[0]) + fabsf(h[reach * v->window.width] - h[0]);
        count += 2;
    }
    return sum / count;
}

// How far the middle lies under the lowest point of its rim, as seen along the rays.
static inline double hollow_depth_m(const view *v) {
    int half = v->window.width / 2, middle = half * v->window.width + half;
    float lowest_m = INFINITY;
    for (int ray = 0; ray < RAYS; ray++) {
        float rim_m = -INFINITY;
        for (int reach = 0; reach < half; reach++)
            rim_m = fmaxf(rim_m, height_along(v, middle, ray, reach));
        lowest_m = fminf(lowest_m, rim_m);
    }
    return lowest_m - v->at.height_m[middle];
}

// How far a sample stands over the highest ground on a ring around it.
static inline double prominence_m(const view *v, int i, int reach) {
    float ring_m = -INFINITY;
    for (int ray = 0; ray < RAYS; ray++) ring_m = fmaxf(ring_m, height_along(v, i, ray, reach));
    return v->at.height_m[i] - ring_m;
}

// The zoom at which `size_m` spans between half of `side` samples and all of them.
static inline int zoom_to_fit(double size_m, int side) {
    int zoom = TRN_MAX_ZOOM;
    while (zoom > 0 && side * trn_cell_m(zoom) < size_m) zoom--;
    return zoom;
}

static inline trn_window window_over(const trn_place *place, int side) {
    return window_at(spot_of(place), zoom_to_fit(place->size_m, side), side);
}

// A point on a river that has run a long way, and has some way left to go.
static inline spot find_big_river(const trn_terrain *world, spot near) {
    enum { SIDE = 96, STARTS = 24 };
    static trn_river_point points[400];
    trn_window around = window_at(near, 4, SIDE);
    int longest = 0;
    for (int i = 0; i < STARTS; i++) {
        spot from = spot_in(&around, i * 383);
        trn_river_end end;
        int count;
        assert_ok(trn_terrain_trace_river(shared, world, 4, from.x_m, from.y_m, points,
                                          COUNT(points), &count, &end));
        if (count <= longest) continue;
        longest = count;
        near = (spot){points[count * 3 / 4].x_m, points[count * 3 / 4].y_m};
    }
    for (int zoom = 6; zoom <= 12; zoom += 2) {
        view v = view_of(world, window_at(near, zoom, 32));
        for (int i = 0; i < v.count; i++)
            if (v.at.biome[i] == BIOME_SEA || v.at.biome[i] == BIOME_LAKE) v.at.water_m[i] = 0;
        near = spot_in(&v.window, highest_of(&v, v.at.water_m));
        free_view(&v);
    }
    return near;
}

#endif
