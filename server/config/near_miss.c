#include "config/near_miss.h"

#include <stdlib.h>
#include <strings.h>

enum { MOST_EDITS = 2 };

// What other maps call our keys.
static const struct {
    const char *theirs, *ours;
} synonyms[] = {
    {"zoom", "z"},   {"lon", "x"},    {"lng", "x"},        {"lat", "y"},
    {"center", "x"}, {"centre", "x"}, {"recipe", "world"},
};

// Words in their own right, though each is one letter from rev, size, min, max or grid.
static const char *const other_words[] = {"ref", "req", "res", "site", "side",
                                          "mid", "map", "gid", "guid"};

static bool swaps_two_letters(const char *a, const char *b) {
    while (*a && *a == *b) a++, b++;
    return a[0] && b[0] && a[0] == b[1] && a[1] == b[0] && text_is(a + 2, b + 2);
}

static bool is_narrow_miss(const char *unknown, const char *key) {
    // A hint's own distance also counts a part of a name as near, as `width` is of rivers.width.
    const bool is_close = text_distance(unknown, key) <= (int)strlen(key) / 3;
    return (is_close || swaps_two_letters(unknown, key)) &&
           !text_is_among(unknown, other_words, COUNT_OF(other_words));
}

// This runs on the HTTP threads for each foreign key, so it skips names that cannot be near.
static void offer(name_hint *hint, const char *name) {
    if (abs((int)strlen(name) - (int)strlen(hint->unknown)) <= MOST_EDITS ||
        strstr(name, hint->unknown))
        hint_offer(hint, name);
}

const char *near_miss_of(const char *unknown, const char *const *keys, int count,
                         const edition *which, near_miss_reach reach) {
    for (int i = 0; i < COUNT_OF(synonyms); i++)
        if (strcasecmp(unknown, synonyms[i].theirs) == 0 &&
            text_is_among(synonyms[i].ours, keys, count))
            return synonyms[i].ours;
    name_hint hint = {.unknown = unknown};
    for (int i = 0; i < count; i++) offer(&hint, keys[i]);
    const trn_param *param = NULL;
    for (int i = 0; (param = recipe_param(which, i)); i++) offer(&hint, param->name);
    for (int i = 0; (param = light_param(which, i)); i++) offer(&hint, param->name);
    if (!hint.nearest || hint.distance > MOST_EDITS) return NULL;
    const bool is_near = reach == NEAR_MISS_WIDE ? hint.distance <= (int)strlen(hint.nearest) / 2
                                                 : is_narrow_miss(unknown, hint.nearest);
    return is_near ? hint.nearest : NULL;
}
