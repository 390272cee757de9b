// Realms are the Voronoi cells of a jittered lattice, bent by noise. Their borders are spreading
// ridges under the sea and watersheds on land, so each realm's drainage can be solved alone.
//
// Lengths here are those of an unshrunk world, and positions are in whole kilometres of 1,024 m.
#ifndef TRN_V2_REALMS_H
#define TRN_V2_REALMS_H

#include "base/arena.h"
#include "v2/world/world.h"

enum {
    KM_TIER = 7, // whose cells are those kilometres
    M_PER_KM = 1024,
    REALM_KM = 11800,
    MAX_WARP_KM = 1900,     // the lattice is bent by no more than this
    BORDER_REACH_KM = 3000, // a border changes nothing further away
};

typedef struct realm {
    int64_t column, row; // in the lattice
    int64_t x_km, y_km;
} realm;

typedef struct border {
    int64_t x_km, y_km; // a point on its line
    float along_x, along_y;
    float from_km, to_km; // its ends, along the line
    float vigor;          // 0 to 1: how fast it spreads
    bool is_welded;       // it does not spread at all
    uint32_t salt;
} border;

realm trn_v2_realm_at(const world *w, int64_t column, int64_t row);

// The columns and rows of the realms that may hold a point of `area_km`.
span trn_v2_realms_near(const world *w, span area_km);

// Holds a realm, however the lattice is bent.
span trn_v2_realm_km(const world *w, int64_t column, int64_t row);

// Whether all of the area lies more than `reach_km` past the unbent border from `home` to `other`.
bool trn_v2_lies_beyond(realm home, realm other, span area_km, float reach_km);

// False only if no part of the area lies in the realm.
bool trn_v2_realm_may_hold(const world *w, int64_t column, int64_t row, span area_km);

// Calls `visit` for each border that may reach `area_km`, in an order that does not depend on the
// area.
void trn_v2_visit_borders(const world *w, span area_km,
                          void (*visit)(const border *b, void *context), void *context);

static inline span km_of(span cells, int tier) {
    int shift = KM_TIER - tier;
    return (span){scale_i64(cells.x0, shift), scale_i64(cells.y0, shift),
                  scale_i64(cells.x1, shift) + 1, scale_i64(cells.y1, shift) + 1};
}

#endif
