// Reading what users type, and telling them what they could have typed.
#ifndef SERVER_BASE_TEXT_H
#define SERVER_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/problem.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

static inline bool text_is(const char *a, const char *b) { return strcmp(a, b) == 0; }

static inline bool text_starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

// What follows the last '/' of a path.
static inline const char *text_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool text_ends_in_any_case(const char *text, const char *end);
bool text_is_among(const char *text, const char *const *list, int count);

// "starts" or "ends" if the text does so with white space; otherwise NULL.
const char *text_blank_end(const char *text);

// Levenshtein's distance, ignoring case.
int text_distance(const char *a, const char *b);

// Whether every byte is an ASCII letter, an ASCII digit or one of `others`.
bool text_is_made_of(const char *text, const char *others);

// Replaces control characters and invalid UTF-8 with '?'.
void text_make_printable(char *text);

// Each takes the whole of `text`, in decimal, and names `what` and the allowed values on failure.
bool parse_integer(const char *what, const char *text, int64_t min, int64_t max, int64_t *value,
                   problem *why);
bool parse_number(const char *what, const char *text, double min, double max, double *value,
                  problem *why);
bool parse_switch(const char *what, const char *text, bool *value, problem *why); // 0 or 1
bool parse_seed(const char *text, uint64_t *seed, problem *why);

// Builds the message for a name that is not known:
//
//     name_hint hint = {.unknown = name};
//     for (...) hint_offer(&hint, known[i]);
//     return fail_unknown(why, PROBLEM_NOT_FOUND, "layer", &hint);
typedef struct name_hint {
    const char *unknown;
    const char *see; // if set, is named in place of the list of known names
    const char *nearest;
    int distance;
    char known[400];
} name_hint;

void hint_offer(name_hint *hint, const char *name);
void hint_explain(const name_hint *hint, problem_kind kind, const char *what, problem *why);

static inline bool fail_unknown(problem *why, problem_kind kind, const char *what,
                                const name_hint *hint) {
    hint_explain(hint, kind, what, why);
    return false;
}

#endif
