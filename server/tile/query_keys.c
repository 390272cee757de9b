#include "tile/query_keys.h"

#include "config/near_miss.h"
#include "tile/request.h"

static const char *const of_position[] = {"z", "x", "y"};
static const char *const of_world[] = {"rev", SKETCH_KEY};

// What is left of an '&' that was escaped for HTML and never unescaped.
static const char escape_remnant[] = "amp;";

typedef struct key_list {
    const char
        *keys[QUERY_MAX_OWN_KEYS + TILE_MAX_OPTIONS + COUNT_OF(of_position) + COUNT_OF(of_world)];
    int count, own_count; // the route's own come first
} key_list;

static void add_keys(key_list *list, const char *const *keys, int count) {
    for (int i = 0; i < count; i++) list->keys[list->count++] = keys[i];
}

static bool check_key(const edition *which, const key_list *real, const char *key, problem *why) {
    const char *bare = key;
    while (text_starts(bare, escape_remnant)) bare += strlen(escape_remnant);
    // A key with a dot is checked where it is read, as a parameter.
    if (bare == key && (strchr(key, '.') || text_is_among(key, real->keys, real->count)))
        return true;
    const char *meant = near_miss_of(bare, real->keys, real->count, which, NEAR_MISS_NARROW);
    if (!meant) return true;
    if (text_is_among(meant, of_position, COUNT_OF(of_position)) &&
        !text_is_among(meant, real->keys, real->own_count))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "unknown key '%.64s'; remove it, as this route takes no '%s' in its query (a "
                    "tile has z/x/y in its path)",
                    key, meant);
    return FAIL(why, PROBLEM_BAD_VALUE, "unknown key '%.64s' (did you mean '%s'?)%s", key, meant,
                bare == key ? "" : "; write & where the URL has &amp;");
}

bool query_check_keys(const edition *which, const url *query, const char *const *own, int own_count,
                      problem *why) {
    if (!which->is_strict) return true;
    key_list real = {.own_count = own_count};
    add_keys(&real, own, own_count);
    add_keys(&real, of_position, COUNT_OF(of_position));
    add_keys(&real, of_world, COUNT_OF(of_world));
    for (int i = 0; i < tile_option_count; i++) add_keys(&real, &tile_option_table[i].name, 1);
    for (int i = 0; i < query->pair_count; i++)
        if (!check_key(which, &real, query->pairs[i].key, why)) return false;
    return true;
}
