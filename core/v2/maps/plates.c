#include "v2/maps/plates.h"

static const struct {
    random_stream stream;
    int spacing_km;
    float jitter; // either way, as a share of the spacing
} LATTICES[] = {
    [LATTICE_REALMS] = {RANDOM_REALMS, REALM_KM, 0.28f},
    [LATTICE_PLATES] = {RANDOM_PLATES, 5600, 0.3f},
    [LATTICE_SUTURES] = {RANDOM_SUTURES, 2900, 0.3f},
};

static const float REACH_KM[] = {[BOUNDARY_SPREADING] = 3000,
                                 [BOUNDARY_WELDED] = 500,
                                 [BOUNDARY_COLLIDING] = 2400,
                                 [BOUNDARY_RIFTING] = 1100,
                                 [BOUNDARY_WORN] = 700};
static const float SHORTEST_BELT_KM = 700, WELDED_SHARE = 0.27f;
static const float LONGEST_HALF = 2; // of a boundary, in spacings

// With that little jitter, a plate borders only on the eight around it.
static const int LATER_NEIGHBOURS[4][2] = {{1, 0}, {-1, 1}, {0, 1}, {1, 1}};

static int64_t floor_div(int64_t a, int64_t b) { return (a - (a % b + b) % b) / b; }

// Each seed moves a lattice by part of its spacing.
static int shift_km(uint64_t salt, lattice_id lattice, int axis) {
    return (int)((salt >> 16 * axis & 0xFFFF) * (uint64_t)LATTICES[lattice].spacing_km >> 16);
}

// Odd rows are moved east by a third of the spacing, which breaks up the columns.
static plate plate_from(uint64_t salt, lattice_id lattice, int64_t column, int64_t row) {
    int spacing = LATTICES[lattice].spacing_km;
    float jitter = LATTICES[lattice].jitter, stagger = row & 1 ? 1 / 6.0f : -1 / 6.0f;
    uint64_t random =
        salt + (uint64_t)column * 0xD1B54A32D192ED03u + (uint64_t)row * 0xABC98388FB8FAC03u;
    float east = 0.5f + stagger + random_between(&random, -jitter, jitter);
    float south = 0.5f + random_between(&random, -jitter, jitter);
    return (plate){column, row,
                   column * spacing + (int)(east * (float)spacing) - shift_km(salt, lattice, 0),
                   row * spacing + (int)(south * (float)spacing) - shift_km(salt, lattice, 1)};
}

plate trn_v2_plate_at(const world *w, lattice_id lattice, int64_t column, int64_t row) {
    return plate_from(salt_of(w, LATTICES[lattice].stream, 0), lattice, column, row);
}

span trn_v2_plates_near(const world *w, lattice_id lattice, span area_km) {
    int spacing = LATTICES[lattice].spacing_km;
    span near = span_grown(area_km, spacing * 3 / 4 + MAX_WARP_KM);
    uint64_t salt = salt_of(w, LATTICES[lattice].stream, 0);
    int east = shift_km(salt, lattice, 0), south = shift_km(salt, lattice, 1);
    return (span){floor_div(near.x0 + east, spacing), floor_div(near.y0 + south, spacing),
                  floor_div(near.x1 + east, spacing) + 1, floor_div(near.y1 + south, spacing) + 1};
}

// A plate, and all that could cut short its boundaries with the later ones.
enum { NEAR_COLUMNS = 5, NEAR_ROWS = 4, HOME = NEAR_COLUMNS + NEAR_COLUMNS / 2 };

typedef struct neighbourhood {
    plate plates[NEAR_COLUMNS * NEAR_ROWS];
} neighbourhood;

static neighbourhood neighbourhood_of(const world *w, lattice_id lattice, int64_t column,
                                      int64_t row) {
    neighbourhood n;
    uint64_t salt = salt_of(w, LATTICES[lattice].stream, 0);
    for (int k = 0; k < NEAR_COLUMNS * NEAR_ROWS; k++)
        n.plates[k] = plate_from(salt, lattice, column + k % NEAR_COLUMNS - NEAR_COLUMNS / 2,
                                 row + k / NEAR_COLUMNS - 1);
    return n;
}

// The bisector of a plate and one beside it, cut back to where no third is nearer. Empty if they do
// not meet.
static boundary between(const neighbourhood *n, lattice_id lattice, int step_x, int step_y) {
    const plate *a = &n->plates[HOME], *b = a + step_y * NEAR_COLUMNS + step_x;
    float dx = (float)(b->x_km - a->x_km), dy = (float)(b->y_km - a->y_km);
    float apart = sqrt_f(dx * dx + dy * dy),
          far = LONGEST_HALF * (float)LATTICES[lattice].spacing_km;
    boundary edge = {.x_km = a->x_km + (int)(dx / 2),
                     .y_km = a->y_km + (int)(dy / 2),
                     .along_x = dy / apart,
                     .along_y = -dx / apart,
                     .from_km = -far,
                     .to_km = far};
    for (const plate *other = n->plates; other < n->plates + NEAR_COLUMNS * NEAR_ROWS; other++) {
        if (other == a || other == b) continue;
        float x = (float)(other->x_km - edge.x_km), y = (float)(other->y_km - edge.y_km);
        float ahead = x * edge.along_x + y * edge.along_y;
        float limit = (x * x + y * y - apart * apart / 4) / 2;
        if (ahead > 0 && limit < ahead * edge.to_km) edge.to_km = limit / ahead;
        if (ahead < 0 && limit < ahead * edge.from_km) edge.from_km = limit / ahead;
    }
    return edge;
}

bool trn_v2_realm_may_hold(const world *w, int64_t column, int64_t row, span area_km) {
    plate home = trn_v2_plate_at(w, LATTICE_REALMS, column, row);
    for (int way = 0; way < 8; way++) {
        plate other = trn_v2_plate_at(w, LATTICE_REALMS, column + STEP_X[way], row + STEP_Y[way]);
        float dx = (float)(other.x_km - home.x_km), dy = (float)(other.y_km - home.y_km);
        // The area's corner that lies furthest towards the realm's own plate.
        float x = (float)((dx > 0 ? area_km.x0 : area_km.x1) - home.x_km) - dx / 2;
        float y = (float)((dy > 0 ? area_km.y0 : area_km.y1) - home.y_km) - dy / 2;
        if (x * dx + y * dy > MAX_WARP_KM * sqrt_f(dx * dx + dy * dy)) return false;
    }
    return true;
}

span trn_v2_realm_km(const world *w, int64_t column, int64_t row) {
    neighbourhood n = neighbourhood_of(w, LATTICE_REALMS, column, row);
    plate home = n.plates[HOME];
    float least[2] = {0, 0}, most[2] = {0, 0};
    for (int way = 0; way < 8; way++) {
        boundary b = between(&n, LATTICE_REALMS, STEP_X[way], STEP_Y[way]);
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
    *kind = lattice == LATTICE_REALMS
                ? (first < WELDED_SHARE ? BOUNDARY_WELDED : BOUNDARY_SPREADING)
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
    span near = trn_v2_plates_near(w, lattice, span_grown(area_km, (int)reach_km));
    uint64_t salt = salt_of(w, LATTICES[lattice].stream, 1);
    for (int64_t row = near.y0; row < near.y1; row++)
        for (int64_t column = near.x0; column < near.x1; column++) {
            neighbourhood n;
            uint64_t own = hash_cell(salt, column, row);
            for (int k = 0, known = 0; k < 4; k++) {
                uint64_t random = hash_with(own, k);
                boundary_kind kind;
                if (!choose_kind(w, lattice, &random, &kind)) continue;
                if (!known++) n = neighbourhood_of(w, lattice, column, row);
                boundary b = between(&n, lattice, LATER_NEIGHBOURS[k][0], LATER_NEIGHBOURS[k][1]);
                if (b.to_km - b.from_km <= (lattice == LATTICE_REALMS ? 0 : SHORTEST_BELT_KM))
                    continue;
                if (random_unit(&random) < 0.5f) b = reversed(b);
                b.kind = kind;
                b.reach_km = REACH_KM[kind];
                b.vigor = random_unit(&random);
                b.hash = mix64(random);
                visit(&b, context);
            }
        }
}
