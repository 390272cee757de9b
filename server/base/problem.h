// Why something failed, in words that a user can act on.
//
// Throughout server/, a function that can fail returns false or NULL and fills a `problem`.
#ifndef SERVER_BASE_PROBLEM_H
#define SERVER_BASE_PROBLEM_H

#include <stdbool.h>

#include "terrane.h"

// The values are HTTP statuses. The command line exits with 2 for the 400s and 1 for the rest.
typedef enum problem_kind {
    PROBLEM_BAD_VALUE = 400,
    PROBLEM_NOT_FOUND = 404,
    PROBLEM_METHOD = 405,
    PROBLEM_TOO_LONG = 414,
    PROBLEM_FAILED = 500,
    PROBLEM_BUSY = 503,
} problem_kind;

typedef struct problem {
    problem_kind kind;
    char message[1024]; // one line of valid UTF-8, whatever text went into it
} problem;

void problem_set(problem *why, problem_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Puts "context: " before the message.
void problem_prefix(problem *why, const char *context);

// Is false, so that `return FAIL(why, ...)` both explains and fails.
#define FAIL(why, ...) (problem_set(why, __VA_ARGS__), false)

static inline bool fail_memory(problem *why) { return FAIL(why, PROBLEM_BUSY, "out of memory"); }

// True for TRN_OK; otherwise explains the library's error.
static inline bool core_ok(trn_error error, problem *why) {
    if (error == TRN_OK) return true;
    if (error == TRN_ERROR_MEMORY) return fail_memory(why);
    return FAIL(why, error == TRN_ERROR_RANGE ? PROBLEM_BAD_VALUE : PROBLEM_FAILED, "%s",
                trn_error_text(error));
}

#endif
