// The text of a sketch: what it means, where its limits lie, and what a fault is called.
#include "support.h"

#include "base/buffer.h"
#include "tile/world_choice.h"

static trn_sketch sketch;
static char fault[TRN_PROBLEM_BYTES];

static trn_error parse(const char *text) {
    return trn_sketch_from_text(text, strlen(text), &sketch, fault);
}

static trn_error parse_repeated(const char *start, const char *piece, int times) {
    buffer text = {0};
    buffer_append_text(&text, start);
    for (int i = 0; i < times; i++) buffer_append_text(&text, piece);
    const trn_error error = parse(present(text.bytes));
    buffer_free(&text);
    return error;
}

TEST(steps_add_up_within_a_stroke) {
    assert_int_equal(parse("land_900_10_-20_5_5_-1_0~range3500_90_7_8"), TRN_OK);
    const trn_stroke strokes[] = {{TRN_STROKE_LAND, 900, 0, 3}, {TRN_STROKE_RANGE, 90, 3500, 1}};
    const int64_t points_m[][2] = {{10, -20}, {15, -15}, {14, -15}, {7, 8}};
    assert_int_equal(sketch.stroke_count, 2);
    assert_memory_equal(sketch.strokes, strokes, sizeof strokes);
    assert_memory_equal(sketch.points_m, points_m, sizeof points_m);

    assert_int_equal(parse(""), TRN_OK);
    assert_int_equal(sketch.stroke_count, 0);
    for (trn_stroke_kind kind = 0; kind < TRN_STROKE_KIND_COUNT; kind++) {
        assert_int_equal(parse_repeated(trn_stroke_kind_name(kind), "_99_0_0", 1), TRN_OK);
        assert_int_equal(sketch.strokes[0].kind, kind);
    }
}

TEST(a_fault_is_named_with_its_place) {
    const struct {
        const char *text, *words;
        trn_error error;
    } cases[] = {
        {"hill_99_0_0", "land, sea, range, plateau, lake or volcano at character 1",
         TRN_ERROR_NAME},
        {"land_99_0_0~", "or volcano at character 13", TRN_ERROR_NAME},
        {"land", "expected _ and a radius at character 5", TRN_ERROR_ARGUMENT},
        {"land_99", "expected _ and an x at character 8", TRN_ERROR_ARGUMENT},
        {"land_99_0_0_1", "expected _ and a y at character 14", TRN_ERROR_ARGUMENT},
        {"land_99_-_0", "expected a whole number of metres at character 10", TRN_ERROR_ARGUMENT},
        {"land_99_0_0.5", "expected _ or ~ at character 12", TRN_ERROR_ARGUMENT},
        {"land_99_1000000000000000_0", "over 15 digits", TRN_ERROR_RANGE},
        {"land_4294967395_0_0", "radius must be", TRN_ERROR_RANGE},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(parse(cases[i].text), cases[i].error);
        assert_contains(fault, cases[i].words);
        assert_int_equal(sketch.stroke_count, 0);
    }
}

TEST(each_limit_is_reached_and_not_passed) {
    const struct {
        const char *form;
        long long last, step;
        const char *words;
    } numbers[] = {
        {"land_%lld_0_0", TRN_MIN_STROKE_RADIUS_M, -1, "radius must be 16 to 4194304 m"},
        {"land_%lld_0_0", TRN_MAX_STROKE_RADIUS_M, 1, "radius must be 16 to 4194304 m"},
        {"range%lld_99_0_0", TRN_MAX_HEIGHT_M, 1, "at most 10000 m"},
        {"land_99_0_0~sea_99_0_%lld", TRN_MAX_SKETCH_SIDE_M, 1, "within 67108864 m"},
        {"land_99_%lld_0", (long long)TRN_WORLD_LIMIT_M - 1, 1, "outside the world"},
        {"land_99_0_%lld", -(long long)TRN_WORLD_LIMIT_M, -1, "outside the world"},
    };
    for (int i = 0; i < COUNT_OF(numbers); i++)
        for (int past = 0; past < 2; past++) {
            char text[64];
            (void)snprintf(text, sizeof text, numbers[i].form,
                           numbers[i].last + past * numbers[i].step);
            assert_int_equal(parse(text), past ? TRN_ERROR_RANGE : TRN_OK);
            if (past) assert_contains(fault, numbers[i].words);
        }
    const struct {
        const char *start, *piece;
        int most;
        const char *words;
    } counts[] = {
        {"sea_99_0_0", "~sea_99_0_0", TRN_MAX_STROKES - 1, "at most 64 strokes"},
        {"sea_99_0_0~sea_99", "_1_1", TRN_MAX_SKETCH_POINTS - 1, "at most 512 points"},
        {"sea_9999_100_100", "_1000_1000", (TRN_MAX_SKETCH_BYTES - 16) / 10, "at most 4096 bytes"},
    };
    for (int i = 0; i < COUNT_OF(counts); i++) {
        assert_int_equal(parse_repeated(counts[i].start, counts[i].piece, counts[i].most), TRN_OK);
        assert_int_equal(parse_repeated(counts[i].start, counts[i].piece, counts[i].most + 1),
                         TRN_ERROR_RANGE);
        assert_contains(fault, counts[i].words);
    }
}

TEST(a_requests_strokes_go_on_top_of_the_recipes) {
    named_world named = {.edition = edition_latest(), .sketch = "land_900_1_2_3_4"};
    world_choice world;
    problem why;
    world_choice_begin(&world, &named, 0);
    assert_true(world_choice_set(&world, NULL, "sketch", "lake_90_5_6", &why));
    assert_ptr_equal(world_choice_terrain(&world, &sketch).sketch, &sketch);
    assert_int_equal(sketch.stroke_count, 2);
    assert_int_equal(sketch.strokes[1].kind, TRN_STROKE_LAKE);
    assert_int_equal(sketch.points_m[2][0], 5);

    assert_false(world_choice_set(&world, NULL, "sketch", "lake_90_5", &why));
    assert_contains(why.message, "sketch: expected _ and a y at character 10");
    assert_false(world_choice_set(&world, NULL, "sketch", "lake_90_99000000_0", &why));
    assert_contains(why.message, "together with the world's own: a sketch's points must lie");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_add_up_within_a_stroke),
        cmocka_unit_test(a_fault_is_named_with_its_place),
        cmocka_unit_test(each_limit_is_reached_and_not_passed),
        cmocka_unit_test(a_requests_strokes_go_on_top_of_the_recipes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
