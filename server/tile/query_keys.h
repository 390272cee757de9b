// Refuses a query whose author surely meant a key that it does not quite have. Ignoring such a key
// would give a plausible reply to another question.
#ifndef SERVER_TILE_QUERY_KEYS_H
#define SERVER_TILE_QUERY_KEYS_H

#include "base/url.h"
#include "config/editions.h"

enum { QUERY_MAX_OWN_KEYS = 8 };

// `own` are the keys that a route takes besides those of tiles. An edition that is not strict
// passes every query.
bool query_check_keys(const edition *which, const url *query, const char *const *own, int own_count,
                      problem *why);

#endif
