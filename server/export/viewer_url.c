// The viewer percent-encodes every '\', '^', ';', quote and control character in a link. Any that
// are left were added on the way, and can be taken off again.
#include "export/viewer_url.h"

#include <ctype.h>
#include <strings.h>

#include "base/text.h"

enum { NEAR_MISS_EDITS = 2 };

// Besides these, every key with a dot is a parameter.
static const char *const keys_of_land[] = {"world", "seed", "layer", "z", "x", "y", "eye", "pin"};
static const char *const keys_of_looks[] = {"view",   "names", "hour", "warmth", "azure",
                                            "clouds", "stars", "haze", "trees",  "detail"};

// What other maps call the viewer's keys.
static const struct {
    const char *theirs, *ours;
} synonyms[] = {
    {"zoom", "z"},   {"lon", "x"},    {"lng", "x"},        {"lat", "y"},
    {"center", "x"}, {"centre", "x"}, {"recipe", "world"},
};

// How HTML, JSON and cmd.exe spell an '&'.
static const char *const ampersands[] = {"&amp;", "&#38;", "&#038;", "&#x26;", "\\u0026", "^&"};

static bool is_among(const char *key, const char *const *keys, int count) {
    for (int i = 0; i < count; i++)
        if (text_is(key, keys[i])) return true;
    return false;
}

static bool names_land(const char *key) {
    return strchr(key, '.') || is_among(key, keys_of_land, COUNT_OF(keys_of_land));
}

static bool is_known(const char *key) {
    return names_land(key) || is_among(key, keys_of_looks, COUNT_OF(keys_of_looks));
}

// Browsers drop tabs and line breaks, and spaces at the ends. Mail and cmd.exe leave wrappers on.
static char *trim(char *text) {
    char *end = text;
    for (const char *in = text; *in; in++)
        if (!strchr("\t\r\n", *in)) *end++ = *in;
    while (end > text && end[-1] == ' ') end--;
    *end = '\0';
    text += strspn(text, " ");
    if (end - text < 2 || !strchr("'\"<", *text) || end[-1] != (*text == '<' ? '>' : *text))
        return text;
    end[-1] = '\0';
    return text + 1;
}

// Some shells escape a URL as it is pasted, and quotes then keep the backslashes. Without one
// before a separator, a backslash is taken to be part of a seed that was typed in.
static void drop_shell_escapes(char *text) {
    if (!strstr(text, "\\#") && !strstr(text, "\\=") && !strstr(text, "\\&")) return;
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in == '\\' && (ispunct((unsigned char)in[1]) || in[1] == ' ')) in++;
        *out++ = *in;
    }
    *out = '\0';
}

// The length of the spelt-out '&' that starts `text`, or 0.
static size_t ampersand_bytes(const char *text) {
    for (int i = 0; i < COUNT_OF(ampersands); i++)
        if (strncasecmp(text, ampersands[i], strlen(ampersands[i])) == 0)
            return strlen(ampersands[i]);
    return 0;
}

static void restore_ampersands(char *text) {
    char *out = text;
    for (char *in = text; *in;) {
        const size_t bytes = ampersand_bytes(in);
        if (bytes == 0) {
            *out++ = *in++;
            continue;
        }
        in += bytes - 1;
        *in = '&'; // and is read again, as a link may have been escaped twice
    }
    *out = '\0';
}

// The viewer writes a space as '+'.
static bool parse_pairs(const char *pairs, url *parsed, problem *why) {
    buffer query = {0};
    buffer_append_text(&query, "/?");
    for (const char *next = pairs + (*pairs == '?'); *next; next++)
        buffer_printf(&query, "%.*s", *next == '+' ? 3 : 1, *next == '+' ? "%20" : next);
    const bool read =
        query.failed ? fail_memory(why) : url_parse((const char *)query.bytes, parsed, why);
    buffer_free(&query);
    return read;
}

// The viewer never looks before the '#'.
static bool check_address(const char *address, problem *why) {
    const char *query = strchr(address, '?');
    url parsed;
    if (!parse_pairs(query ? query : "", &parsed, why)) return false;
    for (int i = 0; i < parsed.pair_count; i++) {
        const char *key = parsed.pairs[i].key;
        if (is_among(key, keys_of_land, COUNT_OF(keys_of_land)) ||
            trn_param_find(key) < trn_param_count())
            return FAIL(why, PROBLEM_BAD_VALUE, "the URL's %s belongs after its '#'", key);
    }
    return true;
}

// The key that an unknown one was surely meant to be, or NULL.
static const char *intended_key(const char *key) {
    for (int i = 0; i < COUNT_OF(synonyms); i++)
        if (strcasecmp(key, synonyms[i].theirs) == 0) return synonyms[i].ours;
    name_hint hint = {.unknown = key};
    for (int i = 0; i < COUNT_OF(keys_of_land); i++) hint_offer(&hint, keys_of_land[i]);
    for (int i = 0; i < trn_param_count(); i++) hint_offer(&hint, trn_param_at(i)->name);
    for (int i = 0; i < trn_light_param_count(); i++)
        hint_offer(&hint, trn_light_param_at(i)->name);
    const bool near =
        hint.distance <= NEAR_MISS_EDITS && hint.distance <= (int)strlen(hint.nearest) / 2;
    return near ? hint.nearest : NULL;
}

static bool check_pair(const url *parsed, const url_pair *pair, problem *why) {
    // The viewer would take the first, and a tile's query the last.
    const char *last = url_value(parsed, pair->key);
    if (names_land(pair->key) && !text_is(pair->value, last))
        return FAIL(why, PROBLEM_BAD_VALUE, "the URL gives %.64s twice, as '%.64s' and '%.64s'",
                    pair->key, pair->value, last);
    if (is_known(pair->key)) return true;
    const char *intended = intended_key(pair->key);
    if (intended)
        return FAIL(why, PROBLEM_BAD_VALUE, "the viewer has no key '%.64s' (did you mean '%s'?)",
                    pair->key, intended);
    return text_is_made_of(pair->key, "_-") ||
           FAIL(
               why, PROBLEM_BAD_VALUE,
               "the URL is garbled at '%.64s'; copy it from the viewer again, and put it in quotes",
               pair->key);
}

bool viewer_url_parse(const char *text, url *parsed, problem *why) {
    if (!text) return url_parse("/", parsed, why);
    char copy[URL_MAX_BYTES + 1];
    if (strnlen(text, sizeof copy) == sizeof copy)
        return FAIL(why, PROBLEM_TOO_LONG, "a URL may have at most %d bytes", URL_MAX_BYTES);
    char *address = trim(memcpy(copy, text, strlen(text) + 1));
    drop_shell_escapes(address);
    restore_ampersands(address);
    char *hash = strchr(address, '#');
    if (!hash || !strchr(hash, '='))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "'%.100s' is not a viewer's URL, which ends like #seed=1&z=14&x=0&y=0; put it "
                    "in quotes",
                    text);
    *hash = '\0';
    if (!check_address(address, why) || !parse_pairs(hash + 1, parsed, why)) return false;
    for (int i = 0; i < parsed->pair_count; i++)
        if (!check_pair(parsed, &parsed->pairs[i], why)) return false;
    return true;
}

const char *viewer_url_foreign_key(const url *parsed) {
    for (int i = 0; i < parsed->pair_count; i++)
        if (!is_known(parsed->pairs[i].key)) return parsed->pairs[i].key;
    return NULL;
}
