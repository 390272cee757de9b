// What the fuzzers share. Besides crashes, they look for broken promises.
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/problem.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define REQUIRE(holds)                                                                             \
    do {                                                                                           \
        if (!(holds)) {                                                                            \
            (void)fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #holds);                      \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

// A refusal blames the input, in one line that JSON can carry.
static inline void require_clear(const problem *why) {
    json_t *text = json_string(why->message);
    REQUIRE(why->kind < PROBLEM_FAILED && text && *why->message && !strchr(why->message, '\n'));
    json_decref(text);
}

static inline void require_in_range(const trn_terrain *terrain) {
    const trn_edition_info info = trn_describe_edition(terrain->edition);
    REQUIRE(info.param_count > 0);
    for (int i = 0; i < info.param_count; i++)
        REQUIRE(terrain->recipe.values[i] >= info.params[i].min &&
                terrain->recipe.values[i] <= info.params[i].max);
}

static inline char *copy_as_text(const uint8_t *bytes, size_t size) {
    char *text = strndup((const char *)bytes, size);
    REQUIRE(text);
    return text;
}

#endif
