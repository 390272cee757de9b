// Which requests are one tile to the cache, and which are two.
#include "support.h"

#include "work/task.h"

static problem why;
static world_registry worlds;

static bool parse(const char *text, task *work) {
    static url parsed;
    *work = (task){.kind = TASK_TILE};
    assert_true(url_parse(text, &parsed, &why));
    const edition *named = edition_for_prefix(parsed.segments[0]);
    return tile_request_parse(&worlds, named ? named : edition_default(),
                              parsed.segments + (named != NULL), &parsed, &work->tile, &why);
}

static bool same_key(const char *first, const char *second) {
    task_key keys[2] = {{0}, {0}};
    for (int i = 0; i < 2; i++) {
        task work;
        if (!parse(i ? second : first, &work)) fail_msg("%s", why.message);
        task_make_key(&work, &keys[i]);
    }
    return memcmp(&keys[0], &keys[1], sizeof keys[0]) == 0;
}

TEST(everything_that_changes_the_bytes_splits_the_key) {
    const char *tiles[] = {
        "earth/1/height/3/1/2.png",
        "earth/2/height/3/1/2.png",
        "earth/4294967297/height/3/1/2.png",
        "earth/1/height/4/1/2.png",
        "earth/1/height/3/2/1.png",
        "earth/1/height/3/-1/2.png",
        "earth/1/height/3/1/-2.png",
        "earth/1/height/3/1/2.r16",
        "earth/1/relief/3/1/2.png",
        "earth/1/height/3/1/2.png?size=512",
        "earth/1/height/3/1/2.png?min=5",
        "earth/1/height/3/1/2.png?grid=corner",
        "earth/1/height/3/1/2.png?max=5",
        "earth/1/height/3/1/2.png?pillars=0",
        "earth/1/mesh/3/1/2.glb",
        "earth/1/mesh/3/1/2.glb?error=0",
        "earth/1/mesh/3/1/2.glb?skirts=0",
        "earth/1/mesh/3/1/2.glb?ground=0",
        "earth/1/mesh/3/1/2.glb?pillars=0",
        "v2/earth/1/height/3/1/2.png",
        "v2/earth/1/height/3/1/2.png?sketch=land_900_0_0",
        "v2/earth/1/height/3/1/2.png?sketch=land_900_0_1",
        "v2/earth/1/height/3/1/2.png?sketch=lake_900_0_0",
        "v2/earth/1/height/3/1/2.png?sketch=land_900_0_0_5_5",
        "v2/earth/1/height/3/1/2.png?sketch=land_900_0_0&climate.rain=0.123",
    };
    for (int i = 0; i < COUNT_OF(tiles); i++)
        for (int j = 0; j <= i; j++) assert_int_equal(same_key(tiles[i], tiles[j]), i == j);
}

TEST(spelling_and_foreign_keys_do_not) {
    const char *plain = "earth/1/relief/3/0/2.png";
    assert_true(same_key(plain, "earth/01/relief/03/-0/2.png?size=256&grid=center"));
    assert_true(same_key(plain, "earth/1/relief/3/0/2.png?access_token=a.b&v=2&rev=x&min=oops"));
    assert_true(same_key(plain, "earth/1/relief/3/0/2.png?sketch=land_900_0_0"));
    assert_true(same_key("v2/earth/1/relief/3/0/2.png",
                         "v2/earth/1/relief/3/0/2.png?sketch=land_900_0_0&sketch="));
    assert_true(same_key("earth/1/height/3/0/2.r16?min=1&max=20",
                         "earth/1/height/3/0/2.r16?max=2e1&min=7&min=1.0"));
}

static void check_parameter(const trn_param *param, const char *tile, bool splits) {
    char text[256];
    task work;
    (void)snprintf(text, sizeof text, "%s?%s=%.17g", tile, param->name, param->default_value);
    assert_true(same_key(tile, text));
    const double other = param->default_value == param->max ? param->min : param->max;
    (void)snprintf(text, sizeof text, "%s?%s=%.17g", tile, param->name, other);
    assert_int_equal(same_key(tile, text), !splits);
    (void)snprintf(text, sizeof text, "%s?%s=%.17g", tile, param->name, param->max + 1);
    assert_false(parse(text, &work));
    assert_contains(why.message, param->name);
}

TEST(every_parameter_is_checked_and_keyed) {
    for (const edition *which = edition_table; which <= edition_latest(); which++) {
        char tile[64];
        (void)snprintf(tile, sizeof tile, "%s/earth/1/relief/3/0/2.png", which->prefix);
        for (int i = 0; recipe_param(which, i); i++)
            check_parameter(recipe_param(which, i), tile, true);
    }
    for (int i = 0; i < trn_light_param_count(); i++) {
        check_parameter(trn_light_param_at(i), "earth/1/natural/3/0/2.png", true);
        check_parameter(trn_light_param_at(i), "earth/1/relief/3/0/2.png", false);
    }
}

TEST(tiles_reach_the_worlds_limit_and_no_further) {
    for (int z = 0; z <= TRN_MAX_TILE_ZOOM; z++) {
        const long long limit = 1LL << (23 + z);
        const long long indices[] = {-limit - 1, -limit, limit - 1, limit};
        for (int i = 0; i < 16; i++) {
            const long long x = indices[i % 4];
            const long long y = indices[i / 4];
            char text[128];
            task work;
            (void)snprintf(text, sizeof text, "earth/1/relief/%d/%lld/%lld.png", z, x, y);
            assert_int_equal(parse(text, &work),
                             x >= -limit && x < limit && y >= -limit && y < limit);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_that_changes_the_bytes_splits_the_key),
        cmocka_unit_test(spelling_and_foreign_keys_do_not),
        cmocka_unit_test(every_parameter_is_checked_and_keyed),
        cmocka_unit_test(tiles_reach_the_worlds_limit_and_no_further),
    };
    const int failed = worlds_open(&worlds, &why) ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
    worlds_close(&worlds);
    return failed;
}
