// Fallen blocks. Each is a convex solid: a tilted top, cut by leaning faces. There are a few sizes,
// and a square of each size's grid holds at most one, anywhere in it.
#include "v2/draw/closeup.h"

enum { FACES = 5 };

typedef struct boulder_size {
    int square_zoom;
    float radius_m[2];
    float odds;  // for a square where rubble is thickest
    float alone; // the share of those that lie outside fields of rubble
} boulder_size;

static const boulder_size SIZES[] = {{14, {1.1f, 2.6f}, 0.25f, 0.7f},
                                     {15, {0.5f, 1.15f}, 0.55f, 0.4f},
                                     {16, {0.24f, 0.52f}, 0.9f, 0.15f},
                                     {17, {0.12f, 0.3f}, 1, 0.05f}};

static const struct {
    float height[2], tilt; // of the top, over the radius
    float nearest_face, squeeze, face_turns, face_slopes[2];
    float levelling;     // the share of the ground's slope that the top does not have
    float reach;         // in radii
    float seen_cells[2]; // radii over which one comes into sight
    float fields[2];     // rubble
    float edge_cells;
} BOULDERS = {.height = {0.35f, 0.8f},
              .tilt = 0.4f,
              .nearest_face = 0.6f,
              .squeeze = 0.45f,
              .face_turns = 0.06f,
              .face_slopes = {1.8f, 6},
              .levelling = 0.6f,
              .reach = 1.5f,
              .seen_cells = {0.9f, 2},
              .fields = {0.15f, 0.5f},
              .edge_cells = 0.3f};

// Its height over the ground, in metres east and south of the boulder's middle.
typedef struct facet {
    float height_m, east, south;
} facet;

static void shape_boulder(uint64_t *dice, float radius_m, facet facets[FACES + 1]) {
    float first_turns = random_unit(dice), squeeze = random_between(dice, 0, BOULDERS.squeeze);
    for (int k = 0; k < FACES; k++) {
        float turns =
            (float)k / FACES + random_between(dice, -BOULDERS.face_turns, BOULDERS.face_turns);
        float away_m = radius_m * random_between(dice, BOULDERS.nearest_face, 1) *
                       (1 - squeeze * abs_f(sin_turns(turns)));
        float slope = random_between(dice, BOULDERS.face_slopes[0], BOULDERS.face_slopes[1]);
        facets[k] = (facet){slope * away_m, -slope * cos_turns(first_turns + turns),
                            -slope * sin_turns(first_turns + turns)};
    }
    facets[FACES].height_m =
        radius_m * random_between(dice, BOULDERS.height[0], BOULDERS.height[1]);
    facets[FACES].east = random_between(dice, -BOULDERS.tilt, BOULDERS.tilt);
    facets[FACES].south = random_between(dice, -BOULDERS.tilt, BOULDERS.tilt);
}

// (x, y) is the first cell of its square.
static void place_boulder(const closeup *c, const boulder_size *size, uint64_t dice, int64_t x,
                          int64_t y, float *heap_m) {
    const strip *s = c->strip;
    float square_m = zoom_cell_m(size->square_zoom), bigness = random_unit(&dice);
    float radius_m = mix_f(size->radius_m[0], size->radius_m[1], bigness * bigness);
    float seen = ramp_f(radius_m / s->cell_m, BOULDERS.seen_cells[0], BOULDERS.seen_cells[1]);
    if (seen == 0) return;
    float east_m = square_m * random_unit(&dice), south_m = square_m * random_unit(&dice);
    float reach_m = BOULDERS.reach * radius_m, per_m = 1 / s->cell_m;
    span box = span_within(s->cells, (span){x + floor_i((east_m - reach_m) * per_m),
                                            y + floor_i((south_m - reach_m) * per_m),
                                            x + floor_i((east_m + reach_m) * per_m) + 1,
                                            y + floor_i((south_m + reach_m) * per_m) + 1});
    if (span_is_empty(box)) return;
    // Its middle is within a sample of the strip.
    int to_samples = LAST_LEVEL_ZOOM - s->zoom;
    int middle = grid_index(c->setting.grid, scale_i64(x + (int)(east_m * per_m), to_samples),
                            scale_i64(y + (int)(south_m * per_m), to_samples));
    float rubble = c->setting.rubble[middle];
    if (random_unit(&dice) >=
        rubble * mix_f(size->alone, 1, ramp_f(rubble, BOULDERS.fields[0], BOULDERS.fields[1])))
        return;
    facet facets[FACES + 1];
    shape_boulder(&dice, radius_m, facets);
    for (int64_t row = box.y0; row < box.y1; row++)
        for (int64_t column = box.x0; column < box.x1; column += LANES) {
            vf dx = (vlanes() + ((float)(column - x) + 0.5f)) * s->cell_m - east_m;
            float dy = ((float)(row - y) + 0.5f) * s->cell_m - south_m;
            vf height_m = BOULDERS.face_slopes[1] * (reach_m - vat_least(vabs(dx), abs_f(dy)));
            int i = grid_index(c->grid, column, row);
            incline n = incline_at(c->base_m + i, c->grid.width, s->cell_m);
            vf uphill_m = BOULDERS.levelling * (n.east * dx + n.south * dy);
            for (const facet *f = facets; f <= facets + FACES; f++)
                height_m = vmin(height_m, (f->height_m + f->south * dy) + f->east * dx - uphill_m);
            vstore(heap_m + i, vmax(vload(heap_m + i), seen * height_m));
        }
}

static void strew_size(const closeup *c, int index, float *heap_m) {
    const strip *s = c->strip;
    const boulder_size *size = &SIZES[index];
    if (size->radius_m[1] <= BOULDERS.seen_cells[0] * s->cell_m) return;
    uint64_t salt = salt_of(s->world, RANDOM_DETAIL, SALT_BOULDERS + index);
    int shift = s->zoom - size->square_zoom;
    int reach = (int)(BOULDERS.reach * size->radius_m[1] / s->cell_m) + 2;
    span squares = span_above(span_grown(s->cells, reach), shift);
    float odds = size->odds * s->world->p.detail_roughness;
    for (int64_t y = squares.y0; y < squares.y1; y++)
        for (int64_t x = squares.x0; x < squares.x1; x++) {

            uint64_t dice = hash_cell(salt, x, y);
            if (random_unit(&dice) < odds)
                place_boulder(c, size, dice, scale_i64(x, shift), scale_i64(y, shift), heap_m);
        }
}

void V2(strew_boulders)(const closeup *c) {
    if (!V2(setting_has)(&c->setting, c->setting.rubble)) return;
    float *heap_m = filled_plane(c->strip->memory, c->grid, 0);
    for (int index = 0; index < COUNT_OF(SIZES); index++) strew_size(c, index, heap_m);
    EACH_CLOSE_VECTOR(c, i, x, y) {
        vf height_m = vload(heap_m + i);
        vstore(c->rise_m + i, vload(c->rise_m + i) + height_m);
        vstore(c->stone + i, vmax(vload(c->stone + i),
                                  vramp(height_m, 0, BOULDERS.edge_cells * c->strip->cell_m)));
    }
}
