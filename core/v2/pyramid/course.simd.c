// Moves each node of a level a little, and finds the way that its stream flows through it. At the
// one level where a link is half a wavelength long, a gentle river swings across its valley at each
// node, and so meanders (Langbein and Leopold 1966).
#include "v2/pyramid/course.h"

static const struct {
    float straighten, wiggle; // of a node: towards the line of its neighbours, and at random
    float calm_widths[2];     // a river that is this wide for its cell is left as it lies

    float bow; // of a link, over its length
} BENDING = {.straighten = 0.12f,
             .wiggle = 0.3f,
             .calm_widths = {3.5f, 9},

             .bow = 0.3f};

// A stream whose valley was cut by coarser levels, and has no floor, wanders less.
static const struct {
    float share, cell_m[2], cells[2];
} HEMMED = {.share = 0.7f, .cell_m = {4000, 1000}, .cells = {5, 60}};

static const struct {
    float widths; // a link swings on the level whose cells are from this many wide, to twice it

    float steepest[2];                   // grade, at which it ceases and below which it is free
    float lower_m[2];                    // no stream beside it may be lower by more than this
    float braided;                       // the share of its swing that a braided river keeps
    float dry_runoff_m[2], lasting_m[2]; // in a desert only a great river runs often enough
    float swing, least, most, by_reach, by_link;
    float reach_links; // the length of a winding or a straight reach
} MEANDER = {.widths = 3.6f,

             .steepest = {0.018f, 0.003f},
             .lower_m = {2.5f, 1.5f},
             .braided = 0.35f,
             .dry_runoff_m = {0.015f, 0.06f},
             .lasting_m = {10, 30},
             .swing = 0.8f,
             .least = 0.15f,
             .most = 1.1f,
             .by_reach = 0.26f,
             .by_link = 0.2f,
             .reach_links = 7};

INLINE vf swing_at(const draft *d, const level *p, int i, vf widths, vf noise, vf side) {
    vu word = vload_bits(p->word + i);
    vf water_m = vload(p->water_m + i), lowest_m = water_m;
    vm is_due = vnot(vbelow(widths, MEANDER.widths)) & vbelow(widths, 2 * MEANDER.widths);
    if (!vany(is_due)) return vset(0);
    EACH_WAY (k) lowest_m = vmin(lowest_m, vload(p->water_m + i + offset_of(k, p->grid.width)));
    vf grade = (water_m - value_downstream(p->water_m + i, p->grid.width, word_way(word))) *
               (0.5f / d->cell_m);
    vf freedom = vramp(grade, MEANDER.steepest[0], MEANDER.steepest[1]) *
                 vramp(vat_least(water_m, 0) - vat_least(lowest_m, 0), MEANDER.lower_m[0],
                       MEANDER.lower_m[1]);
    vf width_m = 2 * d->cell_m / widths;
    freedom *= vmix(vset(1), vset(MEANDER.braided),
                    vramp(grade * width_m, BRAIDING_FALL_M[0], BRAIDING_FALL_M[1])) *
               vmax(vramp(vload(p->runoff_m + i), MEANDER.dry_runoff_m[0], MEANDER.dry_runoff_m[1]),
                    vramp(width_m, MEANDER.lasting_m[0], MEANDER.lasting_m[1]));
    // Its nodes must differ in height, by more than rounding.
    const float rounding = 4e-6f;
    is_due &= vless(water_m * rounding, grade * (2 * d->cell_m)) & vabove(water_m, 0) &
              vbelow(vload(p->lake_m + i), 0.5f * NO_WATER);
    return vselect(
        is_due,
        side * vat_most(freedom * vclamp(MEANDER.swing + noise, MEANDER.least, MEANDER.most) *
                            d->world->p.rivers_meander,
                        MEANDER.most),
        vset(0));
}

course V2(plan_course)(const draft *d, const level *p) {
    const float short_cells2 = 0.01f, tiny = 1e-4f;
    grid g = p->grid;
    course c;
    float **planes[] = {&c.x, &c.y, &c.ahead_x, &c.ahead_y, &c.main_m2, &c.slack, &c.bow, &c.swing};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(d->memory, g);
    uint64_t salt = salt_of(d->world, RANDOM_BENDS, p->zoom);
    octave reaches = octave_of(salt, MEANDER.reach_links);
    EACH_VECTOR_AT (g, i, x, y) {
        vu word = vload_bits(p->word + i), way = word_way(word),
           bits = white_bits(salt, g.x + x, g.y + y);
        vf here_x = word_x(word), here_y = word_y(word), main_m2 = vset(0);
        vu below = vbits(value_downstream((const float *)p->word + i, g.width, way));
        vf down_x = word_x(below) + way_x(way) - here_x,
           down_y = word_y(below) + way_y(way) - here_y;
        vf up_x = -down_x, up_y = -down_y;
        EACH_WAY (k) {
            int other = i + offset_of(k, g.width);
            vu donor = vload_bits(p->word + other);
            vm is_main = vequal(word_way(donor), (uint32_t)opposite_way(k)) &
                         vless(main_m2, vload(p->area_m2 + other));
            main_m2 = vselect(is_main, vload(p->area_m2 + other), main_m2);
            up_x = vselect(is_main, word_x(donor) + (float)STEP_X[k] - here_x, up_x);
            up_y = vselect(is_main, word_y(donor) + (float)STEP_Y[k] - here_y, up_y);
        }
        vf per_up = 1.0f / vsqrt(up_x * up_x + up_y * up_y + short_cells2),
           per_down = 1.0f / vsqrt(down_x * down_x + down_y * down_y + short_cells2);
        vf ahead_x = down_x * per_down - up_x * per_up, ahead_y = down_y * per_down - up_y * per_up;
        vf per_ahead = 1.0f / vsqrt(ahead_x * ahead_x + ahead_y * ahead_y + tiny);
        vf widths =
            2 * d->cell_m /
            (river_width_m(d->world, vload(p->area_m2 + i) * vload(p->runoff_m + i)) + tiny);
        vf free = vselect(vequal(way, WAY_SINK), vset(0),
                          vramp(widths, BENDING.calm_widths[0], BENDING.calm_widths[1]));
        vf wander = 1.0f - HEMMED.share * ramp_f(d->cell_m, HEMMED.cell_m[0], HEMMED.cell_m[1]) *
                               vramp(vload(p->floor_m + i), -d->cell_m, 0) *
                               vramp(vload(p->area_m2 + i) * (1 / (4 * d->cell_m * d->cell_m)),
                                     HEMMED.cells[0], HEMMED.cells[1]);
        vstore(c.x + i, here_x + free * (BENDING.straighten * (up_x + down_x) +
                                         BENDING.wiggle * wander * white_signed(bits, 0)));
        vstore(c.y + i, here_y + free * (BENDING.straighten * (up_y + down_y) +
                                         BENDING.wiggle * wander * white_signed(bits, 1)));
        vstore(c.ahead_x + i, ahead_x * per_ahead);
        vstore(c.ahead_y + i, ahead_y * per_ahead);
        vstore(c.main_m2 + i, main_m2);
        vstore(c.bow + i, BENDING.bow * wander * free * white_signed(bits, 3));
        vstore(c.slack + i, CALM_SLACK_CELLS * (1.0f - free));
        // The side changes with each step along the river's main axis.
        vu column = (vu)vtrunc(vlanes()) + (uint32_t)(g.x + x);
        vu count = vselect_bits(vless(vabs(ahead_y), vabs(ahead_x)), column,
                                vset_bits((uint32_t)(g.y + y)));
        vf noise = MEANDER.by_reach * noise_at(&reaches, g.x + x, g.y + y) +
                   MEANDER.by_link * white_signed(bits, 2);
        vstore(c.swing + i,
               swing_at(d, p, i, widths, noise, vselect(vhas_bit(count, 0), vset(1), vset(-1))));
    }
    return c;
}
