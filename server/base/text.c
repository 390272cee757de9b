#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum { MAX_COMPARED_BYTES = 64, MAX_NUMBER_BYTES = 64 };

// Unicode's white space, and the zero-width space and byte-order mark, which pasting also brings.
static const char *const blanks[] = {
    " ",      "\t",     "\n",     "\v",     "\f",     "\r",     "\xC2\x85", "\u00A0", "\u1680",
    "\u2000", "\u2001", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006",   "\u2007", "\u2008",
    "\u2009", "\u200A", "\u200B", "\u2028", "\u2029", "\u202F", "\u205F",   "\u3000", "\uFEFF",
};

bool text_ends_in_any_case(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && strcasecmp(text + strlen(text) - strlen(end), end) == 0;
}

const char *text_blank_end(const char *text) {
    for (int i = 0; i < COUNT_OF(blanks); i++) {
        if (text_starts(text, blanks[i])) return "starts";
        if (text_ends_in_any_case(text, blanks[i])) return "ends";
    }
    return NULL;
}

bool text_is_among(const char *text, const char *const *list, int count) {
    for (int i = 0; i < count; i++)
        if (text_is(text, list[i])) return true;
    return false;
}

bool text_is_made_of(const char *text, const char *others) {
    for (; *text; text++)
        if (!isalnum((unsigned char)*text) && !strchr(others, *text)) return false;
    return true;
}

// The bytes of the printable UTF-8 character at `text`, or 0.
static int printable_bytes(const unsigned char *text) {
    static const uint32_t least[] = {0, 0, 0xA0, 0x800, 0x10000};
    if (text[0] < 0x80) return text[0] >= ' ' && text[0] != 0x7F;
    const int bytes = text[0] >= 0xF0 ? 4 : text[0] >= 0xE0 ? 3 : 2;
    if (text[0] < 0xC0 || text[0] > 0xF4) return 0;
    uint32_t code = text[0] & (0x7FU >> bytes);
    for (int i = 1; i < bytes; i++) {
        if ((text[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[bytes] && code <= 0x10FFFF && !surrogate ? bytes : 0;
}

void text_make_printable(char *text) {
    while (*text) {
        const int bytes = printable_bytes((const unsigned char *)text);
        if (bytes == 0) *text++ = '?';
        text += bytes;
    }
}

bool parse_integer(const char *what, const char *text, int64_t min, int64_t max, int64_t *value,
                   problem *why) {
    char *end = NULL;
    errno = 0;
    const long long number = strtoll(text, &end, 10);
    const bool whole = isdigit((unsigned char)text[text[0] == '-']) && *end == '\0' && errno == 0;
    if (!whole || number < min || number > max)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "%s must be a whole number from %" PRId64 " to %" PRId64 ", not '%.64s'", what,
                    min, max, text);
    *value = number;
    return true;
}

bool parse_number(const char *what, const char *text, double min, double max, double *value,
                  problem *why) {
    // strtod alone would also take spaces, hexadecimal, "inf" and "nan".
    const size_t bytes = strspn(text, "0123456789+-.eE");
    char *end = NULL;
    const double number = bytes > 0 && bytes <= MAX_NUMBER_BYTES ? strtod(text, &end) : 0;
    if (end != text + bytes || text[bytes] != '\0' || !(number >= min && number <= max))
        return FAIL(why, PROBLEM_BAD_VALUE, "%s must be a number from %.15g to %.15g, not '%.64s'",
                    what, min, max, text);
    *value = number == 0 ? 0 : number; // -0 would be a second cache key for the same thing
    return true;
}

bool parse_switch(const char *what, const char *text, bool *value, problem *why) {
    *value = text_is(text, "1") || text_is(text, "true");
    return *value || text_is(text, "0") || text_is(text, "false") ||
           FAIL(why, PROBLEM_BAD_VALUE, "%s must be 0 or 1, not '%.64s'", what, text);
}

bool parse_seed(const char *text, uint64_t *seed, problem *why) {
    return trn_seed_from_text(text, strlen(text), seed) == TRN_OK ||
           FAIL(why, PROBLEM_BAD_VALUE,
                "the seed must be a 64-bit number, or UTF-8 text of 1 to %d bytes",
                TRN_MAX_SEED_BYTES);
}

static int least_of(int a, int b) { return a < b ? a : b; }

int text_distance(const char *a, const char *b) {
    const int a_bytes = (int)strnlen(a, MAX_COMPARED_BYTES);
    const int b_bytes = (int)strnlen(b, MAX_COMPARED_BYTES);
    int row[MAX_COMPARED_BYTES + 1];
    for (int j = 0; j <= MAX_COMPARED_BYTES; j++) row[j] = j;
    for (int i = 0; i < a_bytes; i++) {
        int diagonal = row[0]++;
        for (int j = 0; j < b_bytes; j++) {
            const int replace =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j]));
            diagonal = row[j + 1];
            row[j + 1] = least_of(replace, least_of(row[j], row[j + 1]) + 1);
        }
    }
    return row[b_bytes];
}

void hint_offer(name_hint *hint, const char *name) {
    int distance = text_distance(hint->unknown, name);
    // "cache" for "cache_mb" is many edits away, yet clearly meant.
    if (strlen(hint->unknown) > 2 && strstr(name, hint->unknown)) distance = least_of(distance, 2);
    if (!hint->nearest || distance < hint->distance) {
        hint->nearest = name;
        hint->distance = distance;
    }
    const size_t used = strlen(hint->known);
    const size_t room = sizeof hint->known - used;
    if ((size_t)snprintf(hint->known + used, room, "%s%s", used ? ", " : "", name) >= room)
        memcpy(hint->known + sizeof hint->known - sizeof "...", "...", sizeof "...");
}

void hint_explain(const name_hint *hint, problem_kind kind, const char *what, problem *why) {
    char guess[MAX_COMPARED_BYTES + 32] = "";
    if (hint->nearest && hint->distance <= (int)strlen(hint->nearest) / 2)
        (void)snprintf(guess, sizeof guess, " (did you mean '%.64s'?)", hint->nearest);
    problem_set(why, kind, "unknown %s '%.64s'%s; %s %s", what, hint->unknown, guess,
                hint->see ? "see" : "allowed:", hint->see ? hint->see : hint->known);
}
