// Plates are the Voronoi cells of jittered lattices, so their boundaries are continuous.
//
// There are three lattices. Realms are the largest: their borders are spreading ridges under the
// sea and watersheds on land, so each realm's drainage can be solved alone. Plates collide and
// rift, and sutures are the boundaries of plates that are long gone.
//
// Lengths here are those of an unshrunk world, and positions are in whole kilometres of 1,024 m.
#ifndef TRN_V2_PLATES_H
#define TRN_V2_PLATES_H

#include "base/grid.h"
#include "v2/world/world.h"

typedef enum lattice_id { LATTICE_REALMS, LATTICE_PLATES, LATTICE_SUTURES } lattice_id;

enum {
    KM_TIER = 7, // whose cells are those kilometres
    REALM_KM = 11800,
    MAX_WARP_KM = 900, // the lattices are bent by no more than this
};

typedef struct plate {
    int64_t column, row; // in its lattice
    int64_t x_km, y_km;
} plate;

typedef enum boundary_kind {
    BOUNDARY_SPREADING,
    BOUNDARY_WELDED, // a border of realms that no longer spreads
    BOUNDARY_COLLIDING,
    BOUNDARY_RIFTING,
    BOUNDARY_WORN,
} boundary_kind;

typedef struct boundary {
    boundary_kind kind;
    int64_t x_km, y_km;     // a point on its line
    float along_x, along_y; // a quarter turn clockwise from here points to the overriding plate
    float from_km, to_km;   // its ends, along the line
    float reach_km;         // it changes nothing further away
    float vigor;            // 0 to 1
    uint64_t hash;
} boundary;

plate trn_v2_plate_at(const world *w, lattice_id lattice, int64_t column, int64_t row);

// The columns and rows of the plates that may hold a point of `area_km`.
span trn_v2_plates_near(const world *w, lattice_id lattice, span area_km);

// Holds a realm, however the lattice is bent.
span trn_v2_realm_km(const world *w, int64_t column, int64_t row);

// False only if no part of the area lies in the realm.
bool trn_v2_realm_may_hold(const world *w, int64_t column, int64_t row, span area_km);

// Calls `visit` for each active boundary that may reach `area_km`, in an order that does not
// depend on the area.
void trn_v2_visit_boundaries(const world *w, lattice_id lattice, span area_km,
                             void (*visit)(const boundary *b, void *context), void *context);

static inline span km_of(span cells, int tier) {
    int shift = KM_TIER - tier;
    return (span){scale_i64(cells.x0, shift), scale_i64(cells.y0, shift),
                  scale_i64(cells.x1, shift) + 1, scale_i64(cells.y1, shift) + 1};
}

#endif
