// What the server's unit tests share.
#ifndef TESTS_SERVER_SUPPORT_H
#define TESTS_SERVER_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#include "base/hash.h"
#include "base/text.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part)) fail_msg("\"%s\" lacks \"%s\"", text, part);                      \
    } while (0)

// Tells the static analyser what cmocka's assertions do not: that a failure ends the test.
static inline void *present(const void *pointer) {
    assert_non_null(pointer);
    if (!pointer) abort();
    return (void *)pointer;
}

static inline uint64_t next_random(uint64_t *seed) { return hash_word(0, ++*seed); }

#endif
