#include "guide/options.h"

#include <stdio.h>

#include "base/text.h"
#include "config/json_file.h"

typedef struct number_key {
    const char *name;
    size_t offset;
    double min, max;
    bool whole;
} number_key;

#define FIELD(name) #name, offsetof(guide_options, name)

static const number_key NUMBER_KEYS[] = {
    {FIELD(cell_m), TRN_MIN_GUIDE_CELL_M, TRN_MAX_GUIDE_CELL_M, false},
    {FIELD(west_m), -TRN_WORLD_LIMIT_M, TRN_WORLD_LIMIT_M, false},
    {FIELD(north_m), -TRN_WORLD_LIMIT_M, TRN_WORLD_LIMIT_M, false},
    {FIELD(black_m), -MAX_STATED_HEIGHT_M, MAX_STATED_HEIGHT_M, false},
    {FIELD(white_m), -MAX_STATED_HEIGHT_M, MAX_STATED_HEIGHT_M, false},
    {FIELD(sea_grey), 0, UINT8_MAX - 1, false},
    {FIELD(width), TRN_MIN_GUIDE_SIDE, TRN_MAX_GUIDE_SIDE, true},
    {FIELD(height), TRN_MIN_GUIDE_SIDE, TRN_MAX_GUIDE_SIDE, true},
};

static double *field_of(guide_options *options, const number_key *key) {
    return (double *)((char *)options + key->offset);
}

static bool read_number(const number_key *key, const json_t *value, guide_options *options,
                        problem *why) {
    const double number = json_number_value(value);
    if (json_is_number(value) && number >= key->min && number <= key->max &&
        (!key->whole || number == floor(number))) {
        *field_of(options, key) = number + 0.0; // no negative zero
        return true;
    }
    char wanted[96];
    (void)snprintf(wanted, sizeof wanted, "a %snumber from %.15g to %.15g",
                   key->whole ? "whole " : "", key->min, key->max);
    return fail_json_type(why, key->name, wanted, value);
}

// Sets `choice` to 1 for the first word and 2 for the second.
static bool read_choice(const char *key, const json_t *value, const char *first, const char *second,
                        int *choice, problem *why) {
    const char *word = json_is_string(value) ? json_string_value(value) : "";
    *choice = text_is(word, first) ? 1 : text_is(word, second) ? 2 : 0;
    if (*choice) return true;
    char wanted[64];
    (void)snprintf(wanted, sizeof wanted, "\"%s\" or \"%s\"", first, second);
    return fail_json_type(why, key, wanted, value);
}

static bool read_path(const json_t *value, const char *recipe_path, guide_options *options,
                      problem *why) {
    const char *name = json_string_value(value);
    if (!name || !name[0] || strlen(name) != json_string_length(value))
        return fail_json_type(why, "file", "a file's name in quotes", value);
    const char *slash = recipe_path && name[0] != '/' ? strrchr(recipe_path, '/') : NULL;
    const size_t folder_bytes = slash ? (size_t)(slash + 1 - recipe_path) : 0;
    if (folder_bytes + strlen(name) >= sizeof options->path)
        return FAIL(why, PROBLEM_BAD_VALUE, "file may have at most %zu bytes, with its folder",
                    sizeof options->path - 1);
    (void)snprintf(options->path, sizeof options->path, "%.*s%s", (int)folder_bytes,
                   slash ? recipe_path : "", name);
    return true;
}

static bool read_member(const char *key, const json_t *value, const char *recipe_path,
                        guide_options *options, problem *why) {
    if (text_is(key, "file")) return read_path(value, recipe_path, options, why);
    if (text_is(key, "kind"))
        return read_choice(key, value, "heights", "outline", &options->kind, why);
    if (text_is(key, "land")) return read_choice(key, value, "light", "dark", &options->land, why);
    name_hint hint = {.unknown = key};
    hint_offer(&hint, "file");
    hint_offer(&hint, "kind");
    hint_offer(&hint, "land");
    for (int i = 0; i < COUNT_OF(NUMBER_KEYS); i++) {
        if (text_is(key, NUMBER_KEYS[i].name))
            return read_number(&NUMBER_KEYS[i], value, options, why);
        hint_offer(&hint, NUMBER_KEYS[i].name);
    }
    return fail_unknown(why, PROBLEM_BAD_VALUE, "key", &hint);
}

static bool check_agreement(const guide_options *options, problem *why) {
    if (!options->path[0])
        return FAIL(why, PROBLEM_BAD_VALUE, "file is missing; add \"file\": \"map.png\"");
    if (options->land && (options->kind == KIND_HEIGHTS || options_scale_greys(options)))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "land is for a drawing in two tones, not for heights; remove it. If dark is "
                    "high, set black_m above white_m");
    if (options->black_m == options->white_m)
        return FAIL(why, PROBLEM_BAD_VALUE, "black_m and white_m must differ");
    if (is_given(options->sea_grey) && (options->black_m > 0 || options->white_m <= 0))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "with sea_grey, black_m must be 0 or less and white_m above 0");
    if (!is_given(options->black_m) && options->white_m <= 0)
        return FAIL(why, PROBLEM_BAD_VALUE, "a white_m of 0 or less needs black_m too");
    return true;
}

static bool read_members(const json_t *settings, const char *recipe_path, guide_options *options,
                         problem *why) {
    if (json_is_string(settings)) return read_path(settings, recipe_path, options, why);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)settings, key, value) {
        if (!read_member(key, value, recipe_path, options, why)) return false;
    }
    return check_agreement(options, why);
}

bool options_read(const json_t *settings, const char *recipe_path, guide_options *options,
                  problem *why) {
    *options = (guide_options){0};
    for (int i = 0; i < COUNT_OF(NUMBER_KEYS); i++) *field_of(options, &NUMBER_KEYS[i]) = NAN;
    if (!json_is_string(settings) && !json_is_object(settings))
        return fail_json_type(why, "guide", "a file's name in quotes, or an object in { }",
                              settings);
    if (read_members(settings, recipe_path, options, why)) return true;
    problem_prefix(why, "guide");
    return false;
}
