// Guides and sketches at and past their limits, and with too little memory.
#include "maps.h"

static void bad_definitions_are_refused(void **state) {
    (void)state;
    const float samples[4] = {1, 2, 3, 4};
    const trn_guide_def good = {.samples = samples, .width = 2, .height = 2, .cell_m = 100};
    trn_guide *guide;
#define REFUSE(error, ...)                                                                         \
    do {                                                                                           \
        trn_guide_def d = good;                                                                    \
        __VA_ARGS__;                                                                               \
        assert_int_equal(trn_guide_create(&d, &guide), error);                                     \
        assert_null(guide);                                                                        \
    } while (0)
    REFUSE(TRN_ERROR_ARGUMENT, d.samples = NULL);
    REFUSE(TRN_ERROR_RANGE, d.width = 1);
    REFUSE(TRN_ERROR_RANGE, d.height = -2);
    REFUSE(TRN_ERROR_RANGE, d.width = TRN_MAX_GUIDE_SIDE + 1);
    REFUSE(TRN_ERROR_RANGE, d.width = 8192, d.height = 8193);
    REFUSE(TRN_ERROR_RANGE, d.kind = TRN_GUIDE_OUTLINE + 1);
    REFUSE(TRN_ERROR_RANGE, d.cell_m = TRN_MIN_GUIDE_CELL_M - 0.1);
    REFUSE(TRN_ERROR_RANGE, d.cell_m = TRN_MAX_GUIDE_CELL_M + 0.1);
    REFUSE(TRN_ERROR_RANGE, d.cell_m = NAN);
    REFUSE(TRN_ERROR_RANGE, d.step_m = -1);
    REFUSE(TRN_ERROR_RANGE, d.step_m = NAN);
    REFUSE(TRN_ERROR_RANGE, d.west_m = NAN);
    REFUSE(TRN_ERROR_RANGE, d.north_m = -INFINITY);
    REFUSE(TRN_ERROR_RANGE, d.west_m = TRN_WORLD_LIMIT_M - 150);
#undef REFUSE
    assert_int_equal(trn_guide_create(NULL, &guide), TRN_ERROR_ARGUMENT);
    assert_int_equal(trn_guide_create(&good, NULL), TRN_ERROR_ARGUMENT);
}

typedef struct ledger {
    int allowed, held;
    double share;
} ledger;

static void *allocate(void *context, size_t bytes) {
    ledger *l = context;
    if (l->allowed-- == 0) return NULL;
    l->held++;
    return malloc(bytes);
}

static void release(void *context, void *memory) {
    ((ledger *)context)->held -= memory != NULL;
    free(memory);
}

static void note_progress(void *context, double share) {
    ledger *l = context;
    assert_true(share >= l->share && share <= 1);
    l->share = share;
}

static double flat_sea_m(double u, double v) { return fmax(island_m(u, v), -1); }

static void a_failed_allocation_leaks_nothing(void **state) {
    (void)state;
    for (trn_guide_kind kind = 0; kind <= TRN_GUIDE_OUTLINE; kind++) {
        trn_guide_def def = draw_map(flat_sea_m, 24, 1000, kind, 20);
        trn_error error = TRN_ERROR_MEMORY;
        int allowed = 0;
        for (; error; allowed++) {
            ledger l = {.allowed = allowed};
            def.allocator = (trn_allocator){allocate, release, &l};
            def.progress = note_progress, def.progress_context = &l;
            trn_guide *guide;
            error = trn_guide_create(&def, &guide);
            assert_int_equal(error, l.allowed < 0 ? TRN_ERROR_MEMORY : TRN_OK);
            assert_true(error ? !guide && l.share < 1 : guide && l.share == 1);
            trn_guide_destroy(guide);
            assert_int_equal(l.held, 0);
        }
        assert_over(allowed, 10);
        free((void *)def.samples);
    }
}

static void assert_heights_are_sane(const trn_terrain *terrain, spot at) {
    const int zooms[] = {0, 3, 7, 11, 15};
    for (int k = 0; k < COUNT(zooms); k++) {
        view v = look(terrain, window_at(at, zooms[k], 24));
        for (int i = 0; i < v.count; i++)
            if (!(fabsf(v.at.height_m[i]) <= TRN_MAX_HEIGHT_M && v.at.water_m[i] >= 0 &&
                  isfinite(v.at.water_m[i])))
                fail_msg("%g m under %g m at zoom %d", v.at.height_m[i], v.at.water_m[i], zooms[k]);
        free_view(&v);
    }
}

static void extreme_maps_make_worlds(void **state) {
    (void)state;
    const double end_m = TRN_WORLD_LIMIT_M;
    const struct {
        int width, height;
        double cell_m, corner_m;
        float values[2], step_m; // the samples are these at random
    } cases[] = {
        {2, 2, 32, 0, {1e4f, 1e4f}, 0},
        {2, 2, 131072, end_m - 2 * 131072, {1e4f, -1e4f}, 1e4f},
        {TRN_MAX_GUIDE_SIDE, 2, 32, -end_m, {1e-30f, 0}, 1e-30f},
        {3, 400, 131072, -1e8, {500, 600}, 100},
        {40, 30, 47.3, 12345.6, {INFINITY, -INFINITY}, 0},
        {40, 30, 5000, -7e4, {NAN, NAN}, 5},
        {40, 30, 700, 1e7, {-1e4f, -1e4f}, 0},
    };
    uint64_t dice = 1;
    for (int k = 0; k < 2 * COUNT(cases); k++) {
        int c = k / 2, count = cases[c].width * cases[c].height;
        float *samples = malloc(sizeof(float) * (size_t)count);
        for (int i = 0; i < count; i++) samples[i] = cases[c].values[roll(&dice) & 1];
        trn_guide_def def = {.samples = samples,
                             .width = cases[c].width,
                             .height = cases[c].height,
                             .kind = k % 2 ? TRN_GUIDE_OUTLINE : TRN_GUIDE_HEIGHTS,
                             .cell_m = cases[c].cell_m,
                             .west_m = cases[c].corner_m,
                             .north_m = cases[c].corner_m,
                             .step_m = cases[c].step_m};
        trn_guide *guide = guide_of(def);
        trn_terrain terrain = terrain_of(k % 3 ? "earth" : "compact", 1, guide, NULL);
        assert_heights_are_sane(&terrain, spot_on(&def, 0.5, 0.5));
        trn_guide_destroy(guide);
    }
}

static void extreme_sketches_make_worlds(void **state) {
    (void)state;
    const int radii_m[] = {TRN_MIN_STROKE_RADIUS_M, 3000, TRN_MAX_STROKE_RADIUS_M};
    const int64_t corners_m[] = {0, (int64_t)TRN_WORLD_LIMIT_M - 100000, 9000000};
    uint64_t dice = 1;
    for (int k = 0; k < COUNT(radii_m); k++) {
        trn_sketch sketch = {.stroke_count = 16};
        for (int i = 0; i < sketch.stroke_count; i++) {
            sketch.strokes[i] = (trn_stroke){(trn_stroke_kind)(i % TRN_STROKE_KIND_COUNT),
                                             radii_m[k], i % 4 ? TRN_MAX_HEIGHT_M : 1, 1};
            for (int axis = 0; axis < 2; axis++)
                sketch.points_m[i][axis] = corners_m[k] + roll_between(&dice, 0, 40);
        }
        trn_terrain terrain = terrain_of(k ? "earth" : "compact", 1, NULL, &sketch);
        assert_heights_are_sane(&terrain, (spot){(double)corners_m[k], (double)corners_m[k]});
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_definitions_are_refused),
        cmocka_unit_test(a_failed_allocation_leaks_nothing),
        cmocka_unit_test(extreme_maps_make_worlds),
        cmocka_unit_test(extreme_sketches_make_worlds),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
