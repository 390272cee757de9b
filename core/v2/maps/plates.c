#include "v2/maps/plates.h"

static const struct {
    random_stream stream;
    int spacing_km;
    float jitter; // either way, as a share of the spacing
} LATTICES[] = {
    [LATTICE_REALMS] = {RANDOM_REALMS, REALM_KM, 0.24f},
    [LATTICE_PLATES] = {RANDOM_PLATES, 5600, 0.3f},
    [LATTICE_SUTURES] = {RANDOM_SUTURES, 2900, 0.3f},
};

static const float REACH_KM[] = {[BOUNDARY_SPREADING] = 3000,
                                 [BOUNDARY_COLLIDING] = 2100,
                                 [BOUNDARY_RIFTING] = 700,
                                 [BOUNDARY_WORN] = 700};
static const float SHORTEST_BELT_KM = 700;

// With that little jitter, a plate borders only on the eight around it.
static const int LATER_NEIGHBOURS[4][2] = {{1, 0}, {-1, 1}, {0, 1}, {1, 1}};

static int64_t floor_div(int64_t a, int64_t b) { return (a - (a % b + b) % b) / b; }

// Odd rows are moved east by a third of the spacing, which breaks up the columns.
plate trn_v2_plate_at(const world *w, lattice_id lattice, int64_t column, int64_t row) {
    int spacing = LATTICES[lattice].spacing_km;
    float jitter = LATTICES[lattice].jitter, stagger = row & 1 ? 1 / 6.0f : -1 / 6.0f;
    uint64_t random = hash_cell(salt_of(w, LATTICES[lattice].stream, 0), column, row);
    float east = 0.5f + stagger + random_between(&random, -jitter, jitter);
    float south = 0.5f + random_between(&random, -jitter, jitter);
    return (plate){column, row, column * spacing + (int)(east * (float)spacing),
                   row * spacing + (int)(south * (float)spacing)};
}

span trn_v2_plates_near(lattice_id lattice, span area_km) {
    int spacing = LATTICES[lattice].spacing_km;
    span near = span_grown(area_km, spacing * 3 / 4 + MAX_WARP_KM);
    return (span){floor_div(near.x0, spacing), floor_div(near.y0, spacing),
                  floor_div(near.x1, spacing) + 1, floor_div(near.y1, spacing) + 1};
}

// The bisector of two plates, cut back to where no third is nearer. Empty if they do not meet.
static boundary between(const world *w, lattice_id lattice, plate a, plate b) {
    float dx = (float)(b.x_km - a.x_km), dy = (float)(b.y_km - a.y_km);
    float apart = sqrt_f(dx * dx + dy * dy), far = 2.0f * (float)LATTICES[lattice].spacing_km;
    boundary edge = {.x_km = a.x_km + (int)(dx / 2),
                     .y_km = a.y_km + (int)(dy / 2),
                     .along_x = dy / apart,
                     .along_y = -dx / apart,
                     .from_km = -far,
                     .to_km = far};
    for (int64_t row = a.row - 1; row <= b.row + 1; row++)
        for (int64_t column = a.column - 2; column <= a.column + 2; column++) {
            if ((column == a.column && row == a.row) || (column == b.column && row == b.row))
                continue;
            plate other = trn_v2_plate_at(w, lattice, column, row);
            float x = (float)(other.x_km - edge.x_km), y = (float)(other.y_km - edge.y_km);
            float ahead = x * edge.along_x + y * edge.along_y;
            float limit = (x * x + y * y - apart * apart / 4) / 2;
            if (ahead > 0) edge.to_km = min_f(edge.to_km, limit / ahead);
            if (ahead < 0) edge.from_km = max_f(edge.from_km, limit / ahead);
        }
    return edge;
}

span trn_v2_realm_km(const world *w, int64_t column, int64_t row) {
    plate home = trn_v2_plate_at(w, LATTICE_REALMS, column, row);
    float least[2] = {0, 0}, most[2] = {0, 0};
    for (int k = 0; k < 8; k++) {
        plate other = trn_v2_plate_at(w, LATTICE_REALMS, column + STEP_X[k], row + STEP_Y[k]);
        boundary b = other.row < row ? between(w, LATTICE_REALMS, other, home)
                                     : between(w, LATTICE_REALMS, home, other);
        for (int end = 0; end < 2 && b.from_km < b.to_km; end++) {
            float along = end ? b.to_km : b.from_km;
            float at[2] = {(float)(b.x_km - home.x_km) + along * b.along_x,
                           (float)(b.y_km - home.y_km) + along * b.along_y};
            for (int axis = 0; axis < 2; axis++) {
                least[axis] = min_f(least[axis], at[axis]);
                most[axis] = max_f(most[axis], at[axis]);
            }
        }
    }
    return span_grown((span){home.x_km + (int)least[0], home.y_km + (int)least[1],
                             home.x_km + (int)most[0], home.y_km + (int)most[1]},
                      MAX_WARP_KM);
}

// False for a boundary whose plates only slide past each other.
static bool choose_kind(const world *w, lattice_id lattice, uint64_t *random, boundary_kind *kind) {
    float first = random_unit(random), second = random_unit(random);
    *kind = lattice == LATTICE_REALMS       ? BOUNDARY_SPREADING
            : lattice == LATTICE_SUTURES    ? BOUNDARY_WORN
            : first < w->p.plates_colliding ? BOUNDARY_COLLIDING
                                            : BOUNDARY_RIFTING;
    if (*kind == BOUNDARY_WORN) return first < w->p.plates_sutures;
    return *kind != BOUNDARY_RIFTING || second < w->p.plates_rifting;
}

static boundary reversed(boundary b) {
    float from_km = b.from_km;
    b.along_x = -b.along_x, b.along_y = -b.along_y;
    b.from_km = -b.to_km, b.to_km = -from_km;
    return b;
}

void trn_v2_visit_boundaries(const world *w, lattice_id lattice, span area_km,
                             void (*visit)(const boundary *b, void *context), void *context) {
    float reach_km = REACH_KM[lattice == LATTICE_REALMS   ? BOUNDARY_SPREADING
                              : lattice == LATTICE_PLATES ? BOUNDARY_COLLIDING
                                                          : BOUNDARY_WORN];
    span near = trn_v2_plates_near(lattice, span_grown(area_km, (int)reach_km));
    for (int64_t row = near.y0; row < near.y1; row++)
        for (int64_t column = near.x0; column < near.x1; column++)
            for (int k = 0; k < 4; k++) {
                uint64_t random =
                    hash_cell(salt_of(w, LATTICES[lattice].stream, 1 + k), column, row);
                boundary_kind kind;
                if (!choose_kind(w, lattice, &random, &kind)) continue;
                boundary b = between(w, lattice, trn_v2_plate_at(w, lattice, column, row),
                                     trn_v2_plate_at(w, lattice, column + LATER_NEIGHBOURS[k][0],
                                                     row + LATER_NEIGHBOURS[k][1]));
                if (b.to_km - b.from_km <= (kind == BOUNDARY_SPREADING ? 0 : SHORTEST_BELT_KM))
                    continue;
                if (random_unit(&random) < 0.5f) b = reversed(b);
                b.kind = kind;
                b.reach_km = REACH_KM[kind];
                b.vigor = random_unit(&random);
                b.hash = mix64(random);
                visit(&b, context);
            }
}
