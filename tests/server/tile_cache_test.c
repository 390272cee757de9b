#include "support.h"

#include "cache/tile_cache.h"

enum { BODY_BYTES = 10000, ROOM_FOR_ONE = BODY_BYTES + 500 };

static problem why;

static const cached_body *put(tile_cache *cache, int id, size_t size) {
    static uint8_t bytes[4 * BODY_BYTES];
    memset(bytes, id, size);
    return tile_cache_put(cache, (cache_key){&id, sizeof id},
                          (cached_body){bytes, size, (uint64_t)id}, &why);
}

static void store(tile_cache *cache, int id) {
    tile_cache_release(cache, present(put(cache, id, BODY_BYTES)));
}

static bool use(tile_cache *cache, int id) {
    const cached_body *body = tile_cache_get(cache, (cache_key){&id, sizeof id});
    if (!body) return false;
    assert_int_equal(body->tag, id);
    assert_int_equal(body->bytes[body->size - 1], (uint8_t)id);
    tile_cache_release(cache, body);
    return true;
}

TEST(the_least_recently_used_goes_first) {
    tile_cache *cache = tile_cache_create(3 * ROOM_FOR_ONE, 0);
    for (int id = 1; id <= 3; id++) store(cache, id);
    assert_true(use(cache, 1));
    store(cache, 4);
    assert_false(use(cache, 2));
    store(cache, 5);
    assert_false(use(cache, 3));
    assert_true(use(cache, 1) && use(cache, 4) && use(cache, 5));
    assert_int_equal(tile_cache_get_stats(cache).evictions, 2);
    tile_cache_destroy(cache);
}

TEST(a_held_entry_is_neither_copied_nor_dropped) {
    tile_cache *cache = tile_cache_create(2 * ROOM_FOR_ONE, 0);
    const int id = 1;
    const cached_body *held = present(put(cache, id, BODY_BYTES));
    for (int other = 2; other < 20; other++) store(cache, other);
    assert_ptr_equal(tile_cache_get(cache, (cache_key){&id, sizeof id}), held);
    assert_ptr_equal(put(cache, id, BODY_BYTES), held);
    for (int holds = 0; holds < 3; holds++) tile_cache_release(cache, held);
    assert_int_equal(tile_cache_get_stats(cache).entries, 2);
    tile_cache_destroy(cache);
}

TEST(held_entries_may_overdraw_only_so_far) {
    tile_cache *cache = tile_cache_create(0, 2 * ROOM_FOR_ONE);
    const cached_body *first = present(put(cache, 1, BODY_BYTES));
    const cached_body *second = present(put(cache, 2, BODY_BYTES));
    assert_null(put(cache, 3, BODY_BYTES));
    assert_int_equal(why.kind, PROBLEM_BUSY);
    tile_cache_release(cache, first);
    store(cache, 3);
    tile_cache_release(cache, second);
    assert_int_equal(tile_cache_get_stats(cache).bytes, 0);
    tile_cache_destroy(cache);
}

TEST(random_use_keeps_the_budget_and_the_bytes) {
    const size_t budget = 50 * BODY_BYTES;
    tile_cache *cache = tile_cache_create(budget, 0);
    uint64_t seed = 7;
    int hits = 0;
    for (int step = 0; step < 20000; step++) {
        const int id = (int)(next_random(&seed) % 1000);
        const size_t size = 1 + next_random(&seed) % (id % 10 ? 100 : 4 * BODY_BYTES);
        if (use(cache, id))
            hits++;
        else
            tile_cache_release(cache, present(put(cache, id, size)));
        assert_true(tile_cache_get_stats(cache).bytes <= budget);
    }
    assert_in_range(hits, 1000, 19000);
    assert_true(tile_cache_get_stats(cache).bytes > budget - 5 * BODY_BYTES);
    tile_cache_destroy(cache);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_recently_used_goes_first),
        cmocka_unit_test(a_held_entry_is_neither_copied_nor_dropped),
        cmocka_unit_test(held_entries_may_overdraw_only_so_far),
        cmocka_unit_test(random_use_keeps_the_budget_and_the_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
