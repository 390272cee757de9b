#include "config/json_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"

enum { BYTE_ORDER_MARK = 0xFEFF };

typedef struct encoding {
    size_t unit_bytes;
    bool big_endian;
} encoding;

static uint32_t read_unit(const uint8_t *bytes, encoding form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.unit_bytes; i++)
        unit = unit << 8 | bytes[form.big_endian ? i : form.unit_bytes - 1 - i];
    return unit;
}

// JSON starts with a mark or an ASCII character, and only its own encoding reads it as one.
static encoding detect_encoding(const uint8_t *bytes, size_t size) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        const uint32_t first = size >= wide[i].unit_bytes ? read_unit(bytes, wide[i]) : 0;
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80)) return wide[i];
    }
    return (encoding){1, false};
}

static void append_utf8(buffer *out, uint32_t code) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t bytes[4];
    for (size_t i = size - 1; i > 0; i--, code >>= 6) bytes[i] = 0x80 | (code & 0x3F);
    bytes[0] = (uint8_t)(lead[size] | code);
    buffer_append(out, bytes, size);
}

// By hand, because iconv loads modules that a small container image does not have. Lone
// surrogates come out as invalid UTF-8, which the parser then reports with its line.
static bool widen_to_utf8(const uint8_t *bytes, size_t size, encoding form, buffer *out,
                          problem *why) {
    if (size % form.unit_bytes != 0)
        return FAIL(why, PROBLEM_BAD_VALUE, "the file ends in the middle of a UTF-%zu character",
                    8 * form.unit_bytes);
    for (size_t at = 0; at < size; at += form.unit_bytes) {
        uint32_t code = read_unit(bytes + at, form);
        const size_t next_at = at + form.unit_bytes;
        const uint32_t next = next_at < size ? read_unit(bytes + next_at, form) : 0;
        if (code >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            at = next_at;
        }
        append_utf8(out, code > 0x10FFFF ? 0xD800 : code);
    }
    return true;
}

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

// Names the slips that people make most, which the parser reports only as unexpected tokens.
static const char *diagnose(const char *text, size_t size, const json_error_t *error) {
    if (json_error_code(error) == json_error_invalid_utf8)
        return "the text is not valid Unicode; save the file as UTF-8";
    if (json_error_code(error) == json_error_duplicate_key) return "a key may be given only once";
    if (json_error_code(error) == json_error_null_character) return "text may not hold \\u0000";
    if (error->position < 1 || (size_t)error->position > size) return NULL;
    size_t at = (size_t)error->position - 1;
    if (json_error_code(error) != json_error_invalid_syntax) return NULL;
    if (text[at] == '/' || text[at] == '#') return "JSON has no comments";
    if (text[at] == '\'' || (uint8_t)text[at] >= 0x80)
        return "JSON takes only plain double quotes and plain spaces";
    if (strstr(error->text, "invalid token"))
        return "keys and texts go in double quotes, and numbers are written like -1.5";
    if (text[at] != '}' && text[at] != ']') return NULL;
    while (at > 0 && is_blank(text[at - 1])) at--;
    return at > 0 && text[at - 1] == ',' ? "remove the trailing comma before it" : NULL;
}

static json_t *parse_utf8(char *text, size_t size, problem *why) {
    if (size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0) {
        text += 3;
        size -= 3;
    }
    for (size_t i = 0; i < size; i++) // so that lines are counted as an editor shows them
        if (text[i] == '\r' && (i + 1 == size || text[i + 1] != '\n')) text[i] = '\n';

    json_error_t error = {0};
    const size_t flags = JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY;
    json_t *root = json_loadb(text, size, flags, &error);
    if (json_is_object(root)) return root;
    if (root) {
        json_explain_type("the file", "an object in { }", root, why);
        json_decref(root);
    } else if (size == 0) {
        problem_set(why, PROBLEM_BAD_VALUE, "the file is empty; it must hold an object in { }");
    } else {
        const char *advice = diagnose(text, size, &error);
        problem_set(why, PROBLEM_BAD_VALUE, "line %d: %s%s%s", error.line, error.text,
                    advice ? ": " : "", advice ? advice : "");
    }
    return NULL;
}

json_t *json_file_parse(const uint8_t *bytes, size_t size, problem *why) {
    if (size > JSON_FILE_MAX_BYTES) {
        problem_set(why, PROBLEM_BAD_VALUE, "a file may have at most %d bytes",
                    JSON_FILE_MAX_BYTES);
        return NULL;
    }
    const encoding form = detect_encoding(bytes, size);
    buffer text = {0};
    bool decoded = true;
    if (form.unit_bytes == 1)
        buffer_append(&text, bytes, size);
    else
        decoded = widen_to_utf8(bytes, size, form, &text, why);
    if (decoded && (text.failed || !text.bytes)) decoded = fail_memory(why);
    json_t *root = decoded ? parse_utf8((char *)text.bytes, text.size, why) : NULL;
    buffer_free(&text);
    return root;
}

json_t *json_file_read(const char *path, problem *why) {
    buffer content = {0};
    json_t *root = NULL;
    FILE *file = fopen(path, "rbe");
    if (file && buffer_reserve(&content, JSON_FILE_MAX_BYTES + 1))
        content.size = fread(content.bytes, 1, JSON_FILE_MAX_BYTES + 1, file);
    if (!file || content.failed || ferror(file))
        problem_set(why, PROBLEM_BAD_VALUE, "cannot be read: %s", strerror(errno));
    else
        root = json_file_parse(content.bytes, content.size, why);
    if (file) (void)fclose(file);
    buffer_free(&content);
    return root;
}

void json_explain_type(const char *key, const char *wanted, const json_t *value, problem *why) {
    char found[96];
    if (json_is_string(value))
        (void)snprintf(found, sizeof found, "the text \"%.64s\"", json_string_value(value));
    else if (json_is_number(value))
        (void)snprintf(found, sizeof found, "the number %.15g", json_number_value(value));
    else
        (void)snprintf(found, sizeof found, "%s",
                       json_is_object(value)  ? "an object"
                       : json_is_array(value) ? "a list"
                       : json_is_true(value)  ? "true"
                       : json_is_false(value) ? "false"
                                              : "null");
    problem_set(why, PROBLEM_BAD_VALUE, "%s must be %s, not %s", key, wanted, found);
}
