// Turns the text that names a world into its seed.
#include "terrane.h"

static bool read_decimal(const unsigned char *text, size_t bytes, uint64_t *number) {
    uint64_t value = 0;
    for (size_t i = 0; i < bytes; i++) {
        unsigned digit = text[i] - (unsigned)'0';
        if (digit > 9 || value > (UINT64_MAX - digit) / 10) return false;
        value = value * 10 + digit;
    }
    *number = value;
    return true;
}

// Refuses NUL, overlong forms, surrogates and code points past U+10FFFF.
static bool is_utf8(const unsigned char *text, size_t bytes) {
    static const uint32_t least[] = {1, 0x80, 0x800, 0x10000};
    for (size_t i = 0; i < bytes;) {
        unsigned lead = text[i++];
        if ((lead & 0xC0) == 0x80 || lead > 0xF4) return false;
        size_t more = (size_t)(lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
        if (more > bytes - i) return false;
        uint32_t code = more ? lead & (0x3Fu >> more) : lead;
        for (size_t k = 0; k < more; k++, i++) {
            if ((text[i] & 0xC0) != 0x80) return false;
            code = code << 6 | (text[i] & 0x3Fu);
        }
        if (code < least[more] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
            return false;
    }
    return true;
}

trn_error trn_seed_from_text(const char *text, size_t bytes, uint64_t *seed) {
    const unsigned char *input = (const unsigned char *)text;
    if (!text || !seed || bytes == 0) return TRN_ERROR_ARGUMENT;
    if (bytes > TRN_MAX_SEED_BYTES) return TRN_ERROR_RANGE;
    if (read_decimal(input, bytes, seed)) return TRN_OK;
    if (!is_utf8(input, bytes)) return TRN_ERROR_ARGUMENT;
    *seed = 0xCBF29CE484222325u;
    for (size_t i = 0; i < bytes; i++) *seed = (*seed ^ input[i]) * 0x100000001B3u;
    return TRN_OK;
}
