// The stack of working memory is never overrun, in any build.
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/generator.h"

enum { SIDE = TRN_TILE_CELLS + 1, STEP_BYTES = 900 << 10 };

static trn_error paint_with_stack(const trn_terrain *terrain, const trn_window *window,
                                  size_t bytes, uint8_t *rgb) {
    trn_generator *generator;
    source *from;
    assert_ok(trn_generator_create(&(trn_generator_def){0}, &generator));
    assert_ok(trn_enter(generator, terrain, &from));
    if (bytes < from->memory->size) from->memory->size = bytes;
    trn_error error = trn_terrain_paint(generator, terrain, window, TRN_PICTURE_NATURAL, NULL, rgb);
    assert_int_equal(from->memory->used, 0);
    trn_generator_destroy(generator);
    return error;
}

static void a_short_stack_gives_an_error_or_the_same_picture(void **state) {
    (void)state;
    static uint8_t expected[3 * SIDE * SIDE], rgb[3 * SIDE * SIDE];
    for (int number = 1; number <= TRN_LATEST_EDITION; number++) {
        trn_terrain terrain;
        assert_ok(trn_terrain_init(&terrain, number, "karst", 3));
        trn_place field;
        int count = 0;
        for (int i = 0; !count; i++)
            assert_ok(trn_terrain_find_places(shared, &terrain, TRN_PLACE_PILLARS, 2e6 * i, 12e6,
                                              &field, 1, &count));
        trn_window window = window_at(spot_of(&field), 14, SIDE);
        assert_ok(paint_with_stack(&terrain, &window, SIZE_MAX, expected));
        size_t bytes = 0;
        for (trn_error error; (error = paint_with_stack(&terrain, &window, bytes, rgb));) {
            assert_int_equal(error, TRN_ERROR_MEMORY);
            bytes += STEP_BYTES;
        }
        assert_true(bytes > 0);
        assert_memory_equal(rgb, expected, sizeof rgb);
    }
}

static void taking_too_much_stops_the_process(void **state) {
    (void)state;
    pid_t child = fork();
    if (child == 0) {
        static char memory[4 * ARENA_ALIGN];
        arena a = {memory, 0, sizeof memory};
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        signal(SIGILL, SIG_DFL);
        arena_take(&a, sizeof memory - 1);
        arena_take(&a, 1);
        _exit(0);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_stack_gives_an_error_or_the_same_picture),
        cmocka_unit_test(taking_too_much_stops_the_process),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
