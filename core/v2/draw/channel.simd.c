// The ground across a river: a bed that is deepest under the outer bank of a bend, a bar that
// shelves out from the inner one, and banks that rise from these to the land as it lay. Where that
// land is too low to hold the water, a levee does.
#include "v2/draw/channel.h"

static const struct {
    float seated_cell_m[2]; // over cells this fine it lies at its own level, and not on the ground
    float slack;            // though a thin one may be off it by this share of a cell, and its fall
    float edge_depth, skew; // at its edge; and how much deeper it is outside a bend
    float shoals;           // how far noise changes that depth
    float afloat_m, ashore_m; // it is part of still water that it lies less than this over
    float below_lake_m;
    float faintest_ink, bold_widths; // of the least river shown; it is bold when this much wider
    float foaming_grades[2];
} CHANNEL = {.seated_cell_m = {32, 8},
             .slack = 0.15f,
             .edge_depth = 0.02f,
             .skew = 0.85f,
             .shoals = 0.06f,
             .afloat_m = 0.3f,
             .ashore_m = 0.001f,
             .below_lake_m = 1,
             .faintest_ink = 0.12f,
             .bold_widths = 5.5f,
             .foaming_grades = {0.03f, 0.25f}};

static const struct {
    float least_m, depths;        // a levee's height
    float bay_widths, most_bay_m; // how far noise moves the edge
    float nick_widths, most_nick_m;
    float ragged_cells;        // it would pinch off a channel much narrower than this
    float slope, cut, varying; // doublings of that slope: outside a bend, and by noise
    float gorge, gorge_grade;  // and beside a stream this steep
    float least_cells, most;   // its width; the second is a share of the zone
    float pond_freeboard_m;
    float damp_widths_m[2], damp_gain; // a thin river waters this many times its share of a sample
} BANKS = {.least_m = 0.06f,
           .depths = 0.3f,
           .bay_widths = 0.06f,
           .most_bay_m = 30,
           .nick_widths = 0.11f,
           .most_nick_m = 0.8f,
           .ragged_cells = 3,
           .slope = 0.33f,
           .cut = 2,
           .varying = 0.6f,
           .gorge = 2,
           .gorge_grade = 0.08f,
           .least_cells = 1.5f,
           .most = 0.9f,
           .pond_freeboard_m = 0.1f,
           .damp_widths_m = {0.5f, 6},
           .damp_gain = 4};

static const struct {
    float widths, bends[2]; // of a point bar, and the bends over which it grows to that
    float most, back; // its greatest share of the zone; and the bank behind it, over its own width
    float height, full_widths; // as a share of the bank's; a narrower bar is lower
    float brook_bends, brook_m[2];
    float ridges, ridge_bays, ridged_cells; // in one width; and the bar that has room for them
    float ridge_height, ridge_plants;
    uint32_t salt;
} BARS = {.widths = 0.45f,
          .bends = {0.12f, 0.8f},
          .most = 0.6f,
          .back = 0.5f,
          .height = 0.8f,
          .full_widths = 0.25f,
          .brook_bends = 0.2f,
          .brook_m = {16, 8},
          .ridges = 13,
          .ridge_bays = 0.2f,
          .ridged_cells = 8,
          .ridge_height = 0.16f,
          .ridge_plants = 0.4f,
          .salt = 1};

static const float MOST_NOISE = 2.5f;

// One vector of samples, across the river that is nearest.
typedef struct section {
    vf outside_m, width_m, drawn_m, zone_m;
    vf share; // of the drawn width that is water
    vf inner; // 1 on the inside of a tight bend, and -1 outside it
    vf bays, nicks;
    vf grade;
} section;

INLINE section section_at(const strip *s, const nearest *n, int i) {
    section c = {.outside_m = vload(n->outside_m + i),
                 .width_m = vload(n->trait[TRAIT_WIDTH] + i),
                 .grade = vload(n->grade + i),
                 .inner = vload(n->trait[TRAIT_BEND] + i),
                 .bays = vclamp(share_at(n->bays, i), -MOST_NOISE, MOST_NOISE),
                 .nicks = vclamp(share_at(n->nicks, i), -MOST_NOISE, MOST_NOISE)};
    c.drawn_m = vat_least(c.width_m, LEAST_CHANNEL_CELLS * s->cell_m);
    c.share = c.width_m / c.drawn_m;
    c.zone_m = bank_zone_m(&n->class, c.width_m, vload(n->trait[TRAIT_BARS] + i), s->cell_m);
    // The noise dies away towards the middle, which stays wet, and towards the end of the zone.
    vf hold = vclamp(
        vmin(1.0f + 2.0f * c.outside_m / c.drawn_m, 2.0f - 2.0f * c.outside_m / c.zone_m), 0, 1);
    vf belt_m = c.width_m + vmin(2.0f * vload(n->trait[TRAIT_BARS] + i),
                                 c.width_m + 2.0f * vat_least(c.outside_m, 0));
    c.outside_m += hold *
                   vramp(vmax(c.width_m, belt_m - c.width_m) * (1 / s->cell_m), LEAST_CHANNEL_CELLS,
                         BANKS.ragged_cells) *
                   (c.bays * vat_most(BANKS.bay_widths * belt_m, BANKS.most_bay_m) +
                    c.nicks * vat_most(BANKS.nick_widths * c.width_m, BANKS.most_nick_m));
    return c;
}

// The share of a sample that lies within `edge_m` of the water's edge.
INLINE vf share_within(const strip *s, const section *c, vf edge_m) {
    return vclamp(0.5f + (edge_m - c->outside_m) * (1 / s->cell_m), 0, 1);
}

INLINE vf bed_depth(const section *c) {
    vf aside = vclamp(1.0f + 2.0f * c->outside_m / c->drawn_m, 0, 1), bowl = 1.0f - aside * aside;
    return CHANNEL.edge_depth +
           bowl * (1.0f - CHANNEL.skew * c->inner * aside + CHANNEL.shoals * c->bays * aside);
}

typedef struct bank {
    vf ground_m;
    vf bar;         // the share of the sample that is bare sediment
    vm is_landward; // of the crest
} bank;

INLINE bank bank_at(const strip *s, const section *c, vf bars_m, vf level_m, vf levee_m, vf was_m,
                    vf pond_m) {
    const float tiny_m = 1e-3f;
    // A brook's bends are too small to be known, and noise stands in for them.
    vf inner = c->inner + BARS.brook_bends * (c->bays + 0.5f * c->nicks) *
                              vramp(c->width_m, BARS.brook_m[0], BARS.brook_m[1]);
    vf point_bar = vstep(inner * (1.0f + CHANNEL.shoals * c->bays), BARS.bends[0], BARS.bends[1]);
    vf bar_m = vmin(bars_m + BARS.widths * c->width_m * point_bar, BARS.most * c->zone_m);
    vf up = vat_most(c->outside_m / (bar_m + tiny_m), 1);
    vf crest_m = vmax(vmax(was_m, level_m + levee_m), pond_m + BANKS.pond_freeboard_m);
    // A bar is built in ridges, and plants take the oldest of them.
    vf ridge = vset(0);
    if (vany(vabove(bar_m, 2 * s->cell_m)))
        ridge = noise_along(BARS.salt, BARS.ridges * c->outside_m /
                                               vmax(c->drawn_m, bars_m / BARS.full_widths) +
                                           BARS.ridge_bays * c->bays) *
                vramp(bar_m, 2 * s->cell_m, BARS.ridged_cells * s->cell_m);
    vf foot_m = level_m + BARS.height * vmin(crest_m - level_m, 2.0f * levee_m) * up * (2.0f - up) *
                              (1.0f + BARS.ridge_height * ridge) *
                              vat_most(bar_m / (BARS.full_widths * c->drawn_m), 1);
    vf slope = BANKS.slope * vexp2(BANKS.varying * c->bays - BANKS.cut * c->inner +
                                   BANKS.gorge * vramp(c->grade, 0, BANKS.gorge_grade));
    vf room_m = c->zone_m - bar_m,
       run_m = vmin(vat_least((crest_m - foot_m) / slope + BARS.back * bar_m * point_bar,
                              BANKS.least_cells * s->cell_m),
                    BANKS.most * room_m);
    vf rise = vclamp((c->outside_m - bar_m) / run_m, 0, 1);
    vf beyond = vease(vclamp((c->outside_m - bar_m - run_m) / (room_m - run_m), 0, 1));
    return (bank){
        vmix(vmix(foot_m, crest_m, rise * (2.0f - rise)), was_m, beyond),
        share_within(s, c, bar_m * (1.0f - BARS.ridge_plants * 0.5f * (ridge + vabs(ridge)))) *
            (1.0f - 0.5f * BARS.ridge_plants * up) * vat_most(bar_m * (1 / s->cell_m), 1),
        vabove(beyond, 0)};
}

INLINE void raise_share(vm is_so, float *at, vf share) {
    vstore(at, vselect(is_so & vless(vload(at), share), share, vload(at)));
}

INLINE void cut_channel(const strip *s, const nearest *n, int i, vm is_near) {
    section c = section_at(s, n, i);
    vf was_m = vload(s->ground_m + i), still_m = vload(s->level_m + i),
       own_m = vmin(vload(n->trait[TRAIT_LEVEL] + i), vload(n->ceiling_m + i)),
       pond_m = s->pond_m ? vload(s->pond_m + i) : vset(NO_WATER);
    vf fill = c.share * c.share, depth_m = river_depth_m(c.width_m) * c.share;
    vf seat =
        vat_least(fill, ramp_f(s->cell_m, CHANNEL.seated_cell_m[0], CHANNEL.seated_cell_m[1]));
    vf slack_m = (1.0f - fill) * s->cell_m * (CHANNEL.slack + c.grade);
    vf level_m =
        vmax(vmix(was_m, vmin(vmax(was_m, own_m - slack_m), own_m + slack_m), seat), still_m);
    // Where the sea, a lake or a greater river covers it, a river has a bed but no banks.
    vm is_under = vless(was_m, still_m), is_joined = is_under & vabove(vload(n->taken + i), 0);
    vm is_drowned = is_joined | vless(level_m, still_m + vselect(is_under, vset(CHANNEL.afloat_m),
                                                                 vset(CHANNEL.ashore_m)));
    level_m = vselect(is_drowned, still_m, level_m);
    vm is_wet = vbelow(c.outside_m, 0);
    bank b = bank_at(s, &c, vload(n->trait[TRAIT_BARS] + i), level_m,
                     (BANKS.least_m + BANKS.depths * depth_m) * fill, was_m, pond_m);
    vf ground_m = vselect(is_wet, level_m - depth_m * bed_depth(&c), vmix(was_m, b.ground_m, seat));
    ground_m = vselect(is_drowned, vmin(ground_m, was_m), ground_m);
    // A lake draws back from a river that passes below it, whose banks would cut its sill.
    vm is_above = vless(own_m + CHANNEL.below_lake_m, still_m) & vabove(vabs(still_m), 0) &
                  vabove(seat, 0.5f) & vnot(is_joined);
    ground_m = vselect(is_above, vmax(was_m, still_m + CHANNEL.afloat_m), ground_m);

    raise_share(is_near & is_wet, n->taken + i, vset(1));
    vm flows = is_near & vnot(is_drowned);
    vstore(s->ground_m + i, vselect(is_near, ground_m, was_m));
    vstore(s->level_m + i, vselect(flows & is_wet, level_m, still_m));
    vf damp = vclamp(2.0f - 2.0f * c.outside_m / c.zone_m, 0, 1) *
              vat_most(BANKS.damp_gain * c.share, 1) *
              vramp(c.width_m, BANKS.damp_widths_m[0], BANKS.damp_widths_m[1]);
    // Woods take over a wash's bed beside a stream that lasts.
    vstore(s->bar + i, vselect(flows & vnot(vbelow(vload(n->ceiling_m + i), FAR_M)),
                               vload(s->bar + i) * (1.0f - damp), vload(s->bar + i)));
    vstore(n->ceiling_m + i, vselect(flows & vless(ground_m, was_m), vmax(ground_m, level_m),
                                     vload(n->ceiling_m + i)));
    if (s->pond_m)
        vstore(s->pond_m + i, vselect(is_near & vnot(b.is_landward) & (is_wet | vabove(seat, 0.5f)),
                                      vset(NO_WATER), pond_m));
    vf cover = share_within(s, &c, vset(0)),
       boldness = vramp(c.width_m * (1 / s->set->rivers.faintest_m), 1, CHANNEL.bold_widths);
    vm shows = flows | (is_near & is_joined & vabove(vload(s->river + i), 0));
    raise_share(shows, s->river + i, cover * c.share);
    raise_share(shows, s->ink + i,
                cover * vmax(c.share, vmix(vset(CHANNEL.faintest_ink), vset(1), boldness)));
    raise_share(flows, s->foam + i,
                cover * fill *
                    vramp(c.grade, CHANNEL.foaming_grades[0], CHANNEL.foaming_grades[1]));
    raise_share(flows, s->bar + i, b.bar);
    raise_share(is_near & vnot(is_under), s->damp + i, damp);
}

void V2(cut_channels)(const strip *shared, const nearest *found) {
    const strip s = *shared;
    const nearest n = *found;
    EACH_VECTOR_OF (s.grid, i) {
        vm is_near = vbelow(vload(n.outside_m + i), FAR_M);
        if (!vany(is_near)) continue;
        cut_channel(&s, &n, i, is_near);
        vstore(n.outside_m + i, vset(FAR_M));
    }
}

// A wash is only scoured into the ground as it lies, so that it leaves every stream its level.
static const struct {
    float thread_depths, bed_depths, bar_depths, deepest_m; // over the depth of a river as wide
    float edge_bars;
    float banks_m[2], banks_per_width; // it leaves alone what stands this high over it
    float bar_share;                   // of bare sediment between its threads
} WASH = {.thread_depths = 0.3f,
          .bed_depths = 0.12f,
          .bar_depths = 1.1f,
          .deepest_m = 1.4f,
          .edge_bars = 0.1f,
          .banks_m = {5, 2},
          .banks_per_width = 0.08f,
          .bar_share = 0.55f};

INLINE void scour_wash(const strip *s, const nearest *n, int i, vm is_near) {
    section c = section_at(s, n, i);
    vf was_m = vload(s->ground_m + i), bars_m = vmin(vload(n->trait[TRAIT_BARS] + i), c.zone_m);
    vf over_m = was_m - vload(n->trait[TRAIT_LEVEL] + i) -
                WASH.banks_per_width * vmax(c.drawn_m, 2.0f * bars_m);
    vf hold = vramp(over_m, WASH.banks_m[0], WASH.banks_m[1]) * may_scour(s, i);
    vf edge_m = vat_least(WASH.edge_bars * bars_m, s->cell_m);
    vf thread = vclamp(0.5f - 0.5f * c.outside_m / edge_m, 0, 1) * c.share,
       inward = vclamp(1.0f - c.outside_m / (bars_m + s->cell_m), 0, 1),
       bed = vclamp((bars_m - c.outside_m) / edge_m, 0, 1) * vat_most(bars_m * (1 / s->cell_m), 1);
    vf depth_m = river_depth_m(vmax(c.width_m, 2.0f * bars_m)) *
                 (WASH.thread_depths * thread +
                  bed * (WASH.bed_depths - WASH.bar_depths * inward * (1.0f - inward)));
    depth_m /= 1.0f + vabs(depth_m) * (1 / WASH.deepest_m);
    vstore(s->ground_m + i, vselect(is_near, was_m - hold * depth_m, was_m));
    raise_share(is_near, s->bar + i, hold * vmax(thread, WASH.bar_share * bed));
}

void V2(scour_washes)(const strip *shared, const nearest *found) {
    const strip s = *shared;
    const nearest n = *found;
    EACH_VECTOR_OF (s.grid, i) {
        vm is_near = vbelow(vload(n.outside_m + i), FAR_M);
        if (!vany(is_near)) continue;
        scour_wash(&s, &n, i, is_near);
        vstore(n.outside_m + i, vset(FAR_M));
    }
}
