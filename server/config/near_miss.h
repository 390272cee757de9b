// Guesses the key that a URL meant where it has one that is nearly real, such as `Size` or `zoom`.
#ifndef SERVER_CONFIG_NEAR_MISS_H
#define SERVER_CONFIG_NEAR_MISS_H

#include "config/editions.h"

typedef enum near_miss_reach {
    NEAR_MISS_WIDE,   // for links to the viewer, where other keys are rare
    NEAR_MISS_NARROW, // for queries, to which proxies and signed URLs add short keys of their own
} near_miss_reach;

// The one of `keys`, or of the edition's parameters, that `unknown` was surely meant to be; or
// NULL.
const char *near_miss_of(const char *unknown, const char *const *keys, int count,
                         const edition *which, near_miss_reach reach);

#endif
