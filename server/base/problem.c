#include "base/problem.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

void problem_set(problem *why, problem_kind kind, const char *format, ...) {
    va_list values;
    va_start(values, format);
    (void)vsnprintf(why->message, sizeof why->message, format, values);
    va_end(values);
    why->kind = kind;
    // Messages quote users' text, and go on to terminals and JSON.
    text_make_printable(why->message);
}

void problem_prefix(problem *why, const char *context) {
    const problem cause = *why;
    problem_set(why, cause.kind, "%.300s: %s", context, cause.message);
}
