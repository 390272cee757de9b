#include "v2/maps/realms.h"

#include "base/parameters.h"

static const struct {
    float jitter;       // either way, as a share of the spacing
    float stagger;      // of rows, to the east and west in turn, which breaks up the columns
    float widest;       // no point of a realm lies further outside its square of the lattice
    float longest_half; // of a border
    float welded_share;
} LATTICE = {
    .jitter = 0.28f, .stagger = 1 / 6.0f, .widest = 0.75f, .longest_half = 2, .welded_share = 0.2f};

// With that little jitter, a realm borders only on the eight around it.
static const int LATER_NEIGHBOURS[][2] = {{1, 0}, {-1, 1}, {0, 1}, {1, 1}};

static int64_t floor_div(int64_t a, int64_t b) { return (a - (a % b + b) % b) / b; }

// Each seed moves the lattice by part of its spacing.
static int shift_km(uint64_t salt, int axis) {
    enum { BITS = 16 };
    return (int)((uint16_t)(salt >> BITS * axis) * (uint64_t)REALM_KM >> BITS);
}

static realm realm_from(uint64_t salt, int64_t column, int64_t row) {
    uint64_t random = hash_cell(salt, column, row);
    float east = 0.5f + (row & 1 ? LATTICE.stagger : -LATTICE.stagger) +
                 random_between(&random, -LATTICE.jitter, LATTICE.jitter);
    float south = 0.5f + random_between(&random, -LATTICE.jitter, LATTICE.jitter);
    return (realm){column, row, column * REALM_KM + (int)(east * REALM_KM) - shift_km(salt, 0),
                   row * REALM_KM + (int)(south * REALM_KM) - shift_km(salt, 1)};
}

realm trn_v2_realm_at(const world *w, int64_t column, int64_t row) {
    return realm_from(salt_of(w, RANDOM_REALMS, 0), column, row);
}

span trn_v2_realms_near(const world *w, span area_km) {
    span near = span_grown(area_km, (int)(LATTICE.widest * REALM_KM) + MAX_WARP_KM);
    uint64_t salt = salt_of(w, RANDOM_REALMS, 0);
    int east = shift_km(salt, 0), south = shift_km(salt, 1);
    return (span){floor_div(near.x0 + east, REALM_KM), floor_div(near.y0 + south, REALM_KM),
                  floor_div(near.x1 + east, REALM_KM) + 1,
                  floor_div(near.y1 + south, REALM_KM) + 1};
}

// A realm, and all that could cut short its borders with the later ones.
enum { NEAR_COLUMNS = 5, NEAR_ROWS = 4, HOME = NEAR_COLUMNS + NEAR_COLUMNS / 2 };

typedef struct neighbourhood {
    realm realms[NEAR_COLUMNS * NEAR_ROWS];
} neighbourhood;

static neighbourhood neighbourhood_of(const world *w, int64_t column, int64_t row) {
    neighbourhood n;
    uint64_t salt = salt_of(w, RANDOM_REALMS, 0);
    for (int k = 0; k < COUNT_OF(n.realms); k++)
        n.realms[k] = realm_from(salt, column + k % NEAR_COLUMNS - NEAR_COLUMNS / 2,
                                 row + k / NEAR_COLUMNS - 1);
    return n;
}

// The bisector of a realm and one beside it, cut back to where no third is nearer. Empty if they do
// not meet.
static border between(const neighbourhood *n, int step_x, int step_y) {
    const realm *a = &n->realms[HOME], *b = a + step_y * NEAR_COLUMNS + step_x;
    float dx = (float)(b->x_km - a->x_km), dy = (float)(b->y_km - a->y_km);
    float apart = sqrt_f(dx * dx + dy * dy), far = LATTICE.longest_half * REALM_KM;
    border edge = {.x_km = a->x_km + (int)(dx / 2),
                   .y_km = a->y_km + (int)(dy / 2),
                   .along_x = dy / apart,
                   .along_y = -dx / apart,
                   .from_km = -far,
                   .to_km = far};
    for (const realm *other = n->realms; other < n->realms + COUNT_OF(n->realms); other++) {
        if (other == a || other == b) continue;
        float x = (float)(other->x_km - edge.x_km), y = (float)(other->y_km - edge.y_km);
        float ahead = x * edge.along_x + y * edge.along_y;
        float limit = (x * x + y * y - apart * apart / 4) / 2;
        if (ahead > 0 && limit < ahead * edge.to_km) edge.to_km = limit / ahead;
        if (ahead < 0 && limit < ahead * edge.from_km) edge.from_km = limit / ahead;
    }
    return edge;
}

bool trn_v2_lies_beyond(realm home, realm other, span area_km, float reach_km) {
    float dx = (float)(other.x_km - home.x_km), dy = (float)(other.y_km - home.y_km);
    // The area's corner that lies furthest towards home.
    float x = (float)((dx > 0 ? area_km.x0 : area_km.x1) - home.x_km) - dx / 2;
    float y = (float)((dy > 0 ? area_km.y0 : area_km.y1) - home.y_km) - dy / 2;
    return x * dx + y * dy > reach_km * sqrt_f(dx * dx + dy * dy);
}

static bool may_lie_within(const world *w, int64_t column, int64_t row, span area_km,
                           float reach_km) {
    uint64_t salt = salt_of(w, RANDOM_REALMS, 0);
    realm home = realm_from(salt, column, row);
    for (int way = 0; way < 8; way++) {
        realm other = realm_from(salt, column + STEP_X[way], row + STEP_Y[way]);
        if (trn_v2_lies_beyond(home, other, area_km, reach_km)) return false;
    }
    return true;
}

bool trn_v2_realm_may_hold(const world *w, int64_t column, int64_t row, span area_km) {
    return may_lie_within(w, column, row, area_km, MAX_WARP_KM);
}

span trn_v2_realm_km(const world *w, int64_t column, int64_t row) {
    neighbourhood n = neighbourhood_of(w, column, row);
    realm home = n.realms[HOME];
    float least[2] = {0, 0}, most[2] = {0, 0};
    for (int way = 0; way < 8; way++) {
        border b = between(&n, STEP_X[way], STEP_Y[way]);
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

void trn_v2_visit_borders(const world *w, span area_km,
                          void (*visit)(const border *b, void *context), void *context) {
    span near = trn_v2_realms_near(w, span_grown(area_km, BORDER_REACH_KM));
    uint64_t salt = salt_of(w, RANDOM_REALMS, 1);
    for (int64_t row = near.y0; row < near.y1; row++)
        for (int64_t column = near.x0; column < near.x1; column++) {
            if (!may_lie_within(w, column, row, area_km, MAX_WARP_KM + BORDER_REACH_KM)) continue;
            neighbourhood n = neighbourhood_of(w, column, row);
            for (int k = 0; k < COUNT_OF(LATER_NEIGHBOURS); k++) {
                border b = between(&n, LATER_NEIGHBOURS[k][0], LATER_NEIGHBOURS[k][1]);
                if (b.to_km <= b.from_km) continue;
                uint64_t random = hash_with(hash_cell(salt, column, row), k);
                b.is_welded = random_unit(&random) < LATTICE.welded_share;
                b.vigor = random_unit(&random);
                b.salt = (uint32_t)mix64(random);
                visit(&b, context);
            }
        }
}
