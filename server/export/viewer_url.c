// The viewer percent-encodes every '\', '^', ';', quote and control character in a link. Any that
// are left were added on the way, and can be taken off again.
#include "export/viewer_url.h"

#include <ctype.h>
#include <strings.h>

#include "config/near_miss.h"
#include "config/recipe.h"

#define EDITION_KEY "v"

// Besides these, every key with a dot is a parameter. Only an edition that takes maps has the last.
static const char *const keys_of_land[] = {"world", "seed", "layer", "z",       "x",
                                           "y",     "eye",  "pin",   SKETCH_KEY};
static const char *const keys_of_looks[] = {"view",   "names", "hour", "warmth", "azure",
                                            "clouds", "stars", "haze", "trees",  "detail"};

// How HTML, JSON and cmd.exe spell an '&'.
static const char *const ampersands[] = {"&amp;", "&#38;", "&#038;", "&#x26;", "\\u0026", "^&"};

static int count_keys_of_land(const edition *which) {
    return COUNT_OF(keys_of_land) - !which->takes_maps;
}

static bool names_land(const edition *which, const char *key) {
    return strchr(key, '.') || text_is(key, EDITION_KEY) ||
           text_is_among(key, keys_of_land, count_keys_of_land(which));
}

static bool is_known(const edition *which, const char *key) {
    return names_land(which, key) || text_is_among(key, keys_of_looks, COUNT_OF(keys_of_looks));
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
static bool check_address(const edition *which, const char *address, problem *why) {
    const char *query = strchr(address, '?');
    url parsed;
    if (!parse_pairs(query ? query : "", &parsed, why)) return false;
    for (int i = 0; i < parsed.pair_count; i++) {
        const char *key = parsed.pairs[i].key;
        if (text_is_among(key, keys_of_land, count_keys_of_land(which)) ||
            param_find(recipe_param, which, key))
            return FAIL(why, PROBLEM_BAD_VALUE, "the URL's %s belongs after its '#'", key);
    }
    return true;
}

static bool check_pair(const edition *which, const url *parsed, const url_pair *pair,
                       problem *why) {
    // The viewer would take the first, and a tile's query the last.
    const char *last = url_value(parsed, pair->key);
    if (names_land(which, pair->key) && !text_is(pair->value, last))
        return FAIL(why, PROBLEM_BAD_VALUE, "the URL gives %.64s twice, as '%.64s' and '%.64s'",
                    pair->key, pair->value, last);
    if (is_known(which, pair->key)) return true;
    const char *intended = text_is(pair->key, "V")
                               ? EDITION_KEY
                               : near_miss_of(pair->key, keys_of_land, count_keys_of_land(which),
                                              which, NEAR_MISS_WIDE);
    if (intended)
        return FAIL(why, PROBLEM_BAD_VALUE, "the viewer has no key '%.64s' (did you mean '%s'?)",
                    pair->key, intended);
    return text_is_made_of(pair->key, "_-") ||
           FAIL(
               why, PROBLEM_BAD_VALUE,
               "the URL is garbled at '%.64s'; copy it from the viewer again, and put it in quotes",
               pair->key);
}

bool viewer_url_parse(const char *text, viewer_url *link, problem *why) {
    url *parsed = &link->pairs;
    link->edition = NULL;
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
    if (!parse_pairs(hash + 1, parsed, why)) return false;
    const char *number = url_value(parsed, EDITION_KEY);
    link->edition =
        number ? edition_parse("the URL's " EDITION_KEY, number, why) : edition_default();
    if (!link->edition || !check_address(link->edition, address, why)) return false;
    for (int i = 0; i < parsed->pair_count; i++)
        if (!check_pair(link->edition, parsed, &parsed->pairs[i], why)) return false;
    return true;
}

const char *viewer_url_foreign_key(const viewer_url *link, const edition *which) {
    const url *parsed = &link->pairs;
    for (int i = 0; i < parsed->pair_count; i++)
        if (!is_known(which, parsed->pairs[i].key)) return parsed->pairs[i].key;
    return NULL;
}
