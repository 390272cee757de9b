// Gives each kind of landmark its profile, its radius and its height.
#include "v2/pyramid/sizes.h"

static const struct {

    float least_size;
    float shield_shares[2], shield_grade,
        shield_wear; // the first: of lone volcanoes, and along an arc
    float cinder_radius_m, cinder_rooms, cinder_grade;
    float gentlest, mountain_rooms, crater_rooms, lake_depth;
    float cone_grade, broad_grade, broad_share, caldera_height, from_sea_floor;
    float mountain_grade, crater_grade, crater_knee_m, crater_share;
    float lake_wet;
} SIZES = {.least_size = 0.45f,
           .shield_shares = {0.6f, 0.15f},
           .shield_grade = 0.1f,
           .shield_wear = 0.3f,
           .cinder_radius_m = 1100,
           .cinder_rooms = 0.6f,
           .cinder_grade = 0.28f,
           .gentlest = 0.7f,
           .mountain_rooms = 0.7f,
           .crater_rooms = 0.85f,
           .lake_depth = 0.3f,
           .cone_grade = 0.24f,
           .broad_grade = 0.14f,
           .broad_share = 0.4f,
           .caldera_height = 0.7f,
           .from_sea_floor = 0.5f,
           .mountain_grade = 0.2f,
           .crater_grade = 0.065f,
           .crater_knee_m = 8000,
           .crater_share = 0.35f,
           .lake_wet = 0.42f};

static void size_volcano(const recipe_values *p, const setting *s, float size, uint64_t *random,
                         landmark *m) {
    float shape = random_unit(random), breadth = random_unit(random);
    m->profile = shape < p->volcanoes_calderas ? PROFILE_CALDERA
                 : breadth < SIZES.broad_share ? PROFILE_BROAD_CONE
                                               : PROFILE_CONE;
    m->is_shield = m->profile != PROFILE_CALDERA &&
                   random_unit(random) < mix_f(SIZES.shield_shares[0], SIZES.shield_shares[1],
                                               min_f(2 * s->volcanic, 1));
    if (m->is_shield) m->profile = PROFILE_BROAD_CONE, m->wear *= SIZES.shield_wear;
    float grade = m->is_shield                 ? SIZES.shield_grade
                  : m->profile == PROFILE_CONE ? SIZES.cone_grade
                                               : SIZES.broad_grade;
    m->height_m =
        p->volcanoes_height_m * size * (m->profile == PROFILE_CALDERA ? SIZES.caldera_height : 1) +
        SIZES.from_sea_floor * max_f(-m->base_m, 0);
    m->radius_m = min_f(m->radius_m, m->height_m / (SIZES.gentlest * grade));
    m->height_m = min_f(m->height_m, grade * m->radius_m);
}

void trn_v2_size_landmark(const engine *e, const setting *s, landmark *m) {
    const recipe_values *p = &e->world.p;
    uint64_t random = m->hash;
    float size = random_between(&random, SIZES.least_size, 1);
    m->wear = random_unit(&random);
    m->base_m = s->ground_m;
    if (m->kind == LANDMARK_VOLCANO) {
        size_volcano(p, s, size, &random, m);
    } else if (m->kind == LANDMARK_MOUNTAIN) {
        m->profile = PROFILE_MOUNTAIN;
        m->radius_m *= SIZES.mountain_rooms * size;
        m->height_m = min_f(p->mountains_height_m * size, SIZES.mountain_grade * m->radius_m);
    } else if (m->kind == LANDMARK_CINDER_CONE) {
        m->profile = PROFILE_CALDERA;
        m->radius_m = size * min_f(SIZES.cinder_radius_m, SIZES.cinder_rooms * m->radius_m);
        m->height_m = SIZES.cinder_grade * m->radius_m * (1 - 0.5f * m->wear);
    } else if (m->kind == LANDMARK_CRATER) {
        m->profile = PROFILE_CRATER;
        m->radius_m *= SIZES.crater_rooms * size;
        m->height_m = p->craters_depth * SIZES.crater_grade * m->radius_m /
                      (1 + m->radius_m / SIZES.crater_knee_m);
        m->height_m =
            min_f(m->height_m, SIZES.crater_share * m->base_m); // its floor stays above the sea
    } else {
        m->radius_m = M_PER_KM * p->pillars_field_km * size;
        m->radius_m =
            min_f(m->radius_m, (REACH_CELLS - 0.5f) / LANDMARK_REACH * node_cell_m(m->zoom));
    }
    bool holds_water =
        m->kind == LANDMARK_CRATER || (m->kind == LANDMARK_VOLCANO && m->profile != PROFILE_CONE);
    if (holds_water && s->wet > SIZES.lake_wet)
        m->lake_m = m->height_m * (1 - e->profiles.of[m->profile].floor) * SIZES.lake_depth * size;
}
