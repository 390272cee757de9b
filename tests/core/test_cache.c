// The block cache: its budget, its order of eviction, threads, and allocations that fail.
#include <pthread.h>

#include "base/cache.h"
#include "support.h"

// Counts what is held, and refuses the allocation numbered `refused`.
typedef struct ledger {
    long calls, refused, held;
    size_t bytes;
} ledger;

static void *allocate(void *context, size_t bytes) {
    ledger *l = context;
    if (++l->calls == l->refused) return NULL;
    max_align_t *memory = malloc(sizeof *memory + bytes);
    memcpy(memory, &bytes, sizeof bytes);
    l->held++;
    l->bytes += bytes;
    return memory + 1;
}

static void release(void *context, void *memory) {
    ledger *l = context;
    max_align_t *start = (max_align_t *)memory - 1;
    size_t bytes;
    memcpy(&bytes, start, sizeof bytes);
    l->held--;
    l->bytes -= bytes;
    free(start);
}

static trn_cache *least_cache(trn_allocator allocator) {
    trn_cache *cache;
    assert_ok(trn_cache_create(&(trn_cache_def){1, allocator}, &cache));
    assert_int_equal(trn_cache_get_stats(cache).budget_bytes, TRN_MIN_CACHE_BYTES);
    return cache;
}

static block *publish(trn_cache *cache, int64_t x) {
    block *b = trn_cache_new_block(cache, &(block_key){.x = x}, 16);
    assert_non_null(b);
    return trn_cache_publish(cache, b);
}

static bool touch(trn_cache *cache, int64_t x) {
    block_key key = {.x = x};
    claim mine = {.keys = &key, .count = 1};
    block *b = NULL;
    if (trn_cache_pin(cache, &mine, &b)) trn_cache_end_claim(cache, &mine);
    trn_cache_unpin(cache, &b, 1);
    return b != NULL;
}

static void the_least_recently_used_block_goes_first(void **state) {
    (void)state;
    enum { PINNED, IN_USE, FIRST, END = 1000 };
    trn_cache *cache = least_cache((trn_allocator){0});
    block *pinned = publish(cache, PINNED);
    for (int x = IN_USE; x < END; x++) {
        block *b = publish(cache, x);
        trn_cache_unpin(cache, &b, 1);
        assert_true(touch(cache, IN_USE));
    }
    trn_cache_stats stats = trn_cache_get_stats(cache);
    assert_between(stats.bytes, 0.9 * TRN_MIN_CACHE_BYTES, TRN_MIN_CACHE_BYTES);
    assert_int_equal(stats.blocks + stats.evictions, END);
    assert_int_equal(stats.hits, END - IN_USE);
    for (int x = FIRST; x < END; x++)
        assert_int_equal(touch(cache, x), x >= FIRST + (int)stats.evictions);
    assert_int_equal(trn_cache_get_stats(cache).misses, stats.evictions);
    assert_ptr_equal(publish(cache, PINNED), pinned); // a second copy gives way to the first
    trn_cache_destroy(cache);
}

static void memory_stays_within_the_budget(void **state) {
    (void)state;
    const size_t slack_bytes = 3 << 20; // the last slab and the table
    ledger of_cache = {0}, of_generator = {0};
    trn_generator_def def = {.cache = least_cache((trn_allocator){allocate, release, &of_cache}),
                             .allocator = {allocate, release, &of_generator}};
    trn_generator *generator;
    assert_ok(trn_generator_create(&def, &generator));
    trn_point point;
    for (uint64_t seed = 0; seed < (THINNING > 1 ? 4 : 12); seed++) {
        trn_terrain world = world_of("earth", seed);
        assert_ok(trn_terrain_sample(generator, &world, 14, 0, 0, &point));
        trn_cache_stats before = trn_cache_get_stats(def.cache);
        assert_true(before.bytes <= before.budget_bytes);
        assert_true(of_cache.bytes <= before.budget_bytes + slack_bytes);
        assert_true(of_generator.bytes <= TRN_GENERATOR_BYTES);
        assert_ok(trn_terrain_sample(generator, &world, 14, 0, 0, &point));
        assert_int_equal(trn_cache_get_stats(def.cache).misses, before.misses);
    }
    assert_true(trn_cache_get_stats(def.cache).evictions > 0);
    trn_generator_destroy(generator);
    trn_cache_destroy(def.cache);
    assert_int_equal(of_cache.held + of_generator.held, 0);
}

enum { WORKERS = 4, JOBS = THINNING > 1 ? 2 : 16 };

typedef struct worker {
    pthread_t thread;
    trn_generator *generator;
    const trn_terrain *worlds;
    const view *expected;
    int first, faults;
} worker;

// cmocka's assertions are for the main thread only.
static void *work(void *context) {
    worker *w = context;
    for (int n = 0; n < JOBS; n++) {
        int job = (w->first + n) % JOBS;
        view v = new_view(w->expected[job].window);
        w->faults += trn_terrain_fill(w->generator, &w->worlds[job], &v.window, &v.at) ||
                     differing_plane(&v, &w->expected[job]);
        free_view(&v);
    }
    return NULL;
}

static void threads_share_a_cache(void **state) {
    (void)state;
    trn_terrain worlds[JOBS];
    view expected[JOBS];
    for (int i = 0; i < JOBS; i++) {
        // Pairs of worlds differ in one parameter alone, which the cache must tell apart.
        worlds[i] = with(world_of("earth", i / 2), "continents.land_share", i % 2 ? 0.9 : 0.91);
        expected[i] = view_of(&worlds[i], window_at((spot){1e7, 1e7}, 18 - (i & ~1), 100));
        if (i % 2) assert_non_null(differing_plane(&expected[i], &expected[i - 1]));
    }
    trn_generator_def def = {.cache = least_cache((trn_allocator){0})};
    worker workers[WORKERS];
    for (int i = 0; i < WORKERS; i++) {
        workers[i] = (worker){.worlds = worlds, .expected = expected, .first = i / 2 * JOBS / 2};
        assert_ok(trn_generator_create(&def, &workers[i].generator));
    }
    for (worker *w = workers; w < workers + WORKERS; w++)
        assert_int_equal(pthread_create(&w->thread, NULL, work, w), 0);
    int faults = 0;
    for (worker *w = workers; w < workers + WORKERS; w++) {
        pthread_join(w->thread, NULL);
        trn_generator_destroy(w->generator);
        faults += w->faults;
    }
    assert_int_equal(faults, 0);
    assert_true(trn_cache_get_stats(def.cache).evictions > 0);
    trn_cache_destroy(def.cache);
    for (int i = 0; i < JOBS; i++) free_view(&expected[i]);
}

static void creation_survives_each_allocation_failing(void **state) {
    (void)state;
    trn_error error = TRN_ERROR_MEMORY;
    for (long refused = 1; error; refused++) {
        ledger l = {.refused = refused};
        trn_generator *generator = NULL;
        error = trn_generator_create(&(trn_generator_def){.allocator = {allocate, release, &l}},
                                     &generator);
        assert_int_equal(error, l.calls >= refused ? TRN_ERROR_MEMORY : TRN_OK);
        trn_generator_destroy(generator);
        assert_int_equal(l.held, 0);
    }
}

// Flushes the cache with blocks of its own: any block that a failed call left pinned stays behind.
static void assert_nothing_is_pinned(trn_cache *cache) {
    trn_cache *fresh = least_cache((trn_allocator){0}), *both[] = {cache, fresh};
    for (int i = 0; i < 2 * 6000; i++) {
        block *b = publish(both[i % 2], i / 2);
        trn_cache_unpin(both[i % 2], &b, 1);
    }
    assert_int_equal(trn_cache_get_stats(cache).bytes, trn_cache_get_stats(fresh).bytes);
    trn_cache_destroy(fresh);
}

typedef enum call { FILL, PAINT, TRACE, SEARCH } call;

static trn_error make_call(trn_generator *generator, const trn_terrain *world, int which, view *v) {
    spot at = spot_in(&v->window, 0);
    trn_river_point points[300];
    trn_river_end end;
    trn_place place;
    int count;
    if (which == FILL) return trn_terrain_fill(generator, world, &v->window, &v->at);
    if (which == PAINT)
        return trn_terrain_paint(generator, world, &v->window, TRN_PICTURE_NATURAL, NULL,
                                 (uint8_t *)v->at.uplift);
    if (which == TRACE)
        return trn_terrain_trace_river(generator, world, 9, at.x_m, at.y_m, points, COUNT(points),
                                       &count, &end);
    return trn_terrain_find_places(generator, world, which - SEARCH, at.x_m, at.y_m, &place, 1,
                                   &count);
}

// A failed call keeps the blocks that it made, so refusing an early allocation of each attempt
// walks the failure through the whole call. A block takes one allocation, or two with a new slab.
// Searches make many blocks, and take longer strides, as does a thinned run.
static void calls_survive_each_allocation_failing(void **state) {
    (void)state;
    trn_terrain world = world_of("karst", 1);
    trn_place field = find_place(&world, TRN_PLACE_PILLARS);
    view expected = view_of(&world, window_at(spot_of(&field), 14, 24));
    view v = new_view(expected.window);
    for (int which = FILL; which < SEARCH + TRN_PLACE_KIND_COUNT;
         which += 1 + (which >= SEARCH) * (THINNING - 1)) {
        ledger l = {0};
        trn_generator_def def = {.cache = least_cache((trn_allocator){allocate, release, &l})};
        trn_generator *generator;
        assert_ok(trn_generator_create(&def, &generator));
        trn_error error = TRN_ERROR_MEMORY;
        int attempt = 0;
        for (; error && attempt < (which < SEARCH ? 1000 : THINNING > 1 ? 3 : 8); attempt++) {
            long stride = which < SEARCH && attempt ? 2 + attempt % 2 : 1L << attempt;
            l.refused = l.calls + (THINNING > 1 ? 1L << 2 * attempt : stride);
            error = make_call(generator, &world, which, &v);
            assert_int_equal(error, l.calls >= l.refused ? TRN_ERROR_MEMORY : TRN_OK);
        }
        assert_true(attempt > 1 && (!error || which >= SEARCH));
        l.refused = 0;
        assert_ok(make_call(generator, &world, FILL, &v));
        assert_views_agree(&expected, &v);
        assert_nothing_is_pinned(def.cache);
        trn_generator_destroy(generator);
        trn_cache_destroy(def.cache);
        assert_int_equal(l.held, 0);
    }
    free_view(&v);
    free_view(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_recently_used_block_goes_first),
        cmocka_unit_test(memory_stays_within_the_budget),
        cmocka_unit_test(threads_share_a_cache),
        cmocka_unit_test(creation_survives_each_allocation_failing),
        cmocka_unit_test(calls_survive_each_allocation_failing),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
