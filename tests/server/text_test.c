#include "support.h"

#include <math.h>

#include "base/url.h"

static problem why;

TEST(integers_are_plain_decimal) {
    int64_t value = 0;
    assert_true(parse_integer("n", "-9223372036854775808", INT64_MIN, INT64_MAX, &value, &why));
    assert_true(value == INT64_MIN);
    const char *bad[] = {"",   "-",   "+1",  " 1",  "1 ",
                         "1x", "0x1", "1.0", "1e2", "9223372036854775808"};
    for (int i = 0; i < COUNT_OF(bad); i++)
        assert_false(parse_integer("n", bad[i], INT64_MIN, INT64_MAX, &value, &why));
    assert_false(parse_integer("z", "21", 0, 20, &value, &why));
    assert_string_equal(why.message, "z must be a whole number from 0 to 20, not '21'");
}

TEST(numbers_are_finite_decimal) {
    double value = 0;
    assert_true(parse_number("n", "-1.5e+3", -1e4, 1e4, &value, &why));
    assert_true(value == -1500);
    assert_true(parse_number("n", "-0", -1, 1, &value, &why));
    assert_false(signbit(value));
    const char *bad[] = {"", ".", "e", "nan", "inf", "0x1p0", "1,5", " 1", "1 ", "1e999", "1-1"};
    for (int i = 0; i < COUNT_OF(bad); i++)
        assert_false(parse_number("n", bad[i], -1e300, 1e300, &value, &why));
}

TEST(messages_are_one_line_of_valid_utf8) {
    problem_set(&why, PROBLEM_BAD_VALUE, "%s",
                "a\r\n\x1b\xC2\x9B|\xE5\xB1\xB1|\xE5\xB1|\xC0\x80|\xED\xA0\x80");
    assert_string_equal(why.message, "a?????|\xE5\xB1\xB1|??|??|???");
}

static const char *explain(const char *unknown) {
    name_hint hint = {.unknown = unknown};
    hint_offer(&hint, "port");
    hint_offer(&hint, "cache_mb");
    hint_explain(&hint, PROBLEM_BAD_VALUE, "key", &why);
    return why.message;
}

TEST(hints_name_only_a_near_key) {
    assert_string_equal(explain("prot"),
                        "unknown key 'prot' (did you mean 'port'?); allowed: port, cache_mb");
    assert_contains(explain("CACHE-MB"), "mean 'cache_mb'");
    assert_contains(explain("cache"), "mean 'cache_mb'");
    assert_string_equal(explain("zzzzzz"), "unknown key 'zzzzzz'; allowed: port, cache_mb");
}

TEST(urls_split_before_they_decode) {
    static url parsed;
    assert_true(
        url_parse("http://h:1/a%2Fb/%e5%B1%B1/50%?k%3D=1%262&&bare&n=1e+3&n=2", &parsed, &why));
    assert_int_equal(parsed.segment_count, 3);
    assert_string_equal(parsed.segments[0], "a/b");
    assert_string_equal(parsed.segments[1], "\xE5\xB1\xB1");
    assert_string_equal(parsed.segments[2], "50%");
    assert_int_equal(parsed.pair_count, 4);
    assert_string_equal(url_value(&parsed, "k="), "1&2");
    assert_string_equal(url_value(&parsed, "bare"), "");
    assert_string_equal(parsed.pairs[2].value, "1e+3");
    assert_string_equal(url_value(&parsed, "n"), "2");
    assert_null(url_value(&parsed, "k"));
    assert_false(url_parse("/a%00b", &parsed, &why));
}

static bool parses_repeated(const char *start, const char *piece, int count) {
    static url parsed;
    buffer text = {0};
    buffer_append_text(&text, start);
    for (int i = 0; i < count; i++) buffer_append_text(&text, piece);
    const bool taken = url_parse((const char *)text.bytes, &parsed, &why);
    buffer_free(&text);
    return taken;
}

TEST(urls_are_taken_up_to_their_limits) {
    for (int over = 0; over <= 1; over++) {
        assert_int_equal(parses_repeated("", "a", URL_MAX_BYTES + over), !over);
        assert_int_equal(parses_repeated("", "/a", URL_MAX_SEGMENTS + over), !over);
        assert_int_equal(parses_repeated("/?", "a=1&", URL_MAX_PAIRS + over), !over);
    }
}

TEST(any_text_survives_encoding) {
    static url parsed;
    uint64_t seed = 1;
    for (int round = 0; round < 500; round++) {
        char text[24] = "";
        for (size_t i = 0; i < sizeof text - 1; i++) text[i] = (char)(1 + next_random(&seed) % 255);
        buffer encoded = {0};
        url_append_encoded(&encoded, text);
        assert_true(url_parse((const char *)encoded.bytes, &parsed, &why));
        assert_int_equal(parsed.segment_count, 1);
        assert_string_equal(parsed.segments[0], text);
        buffer_free(&encoded);
    }
}

TEST(a_buffer_remembers_a_failure) {
    buffer out = {0};
    assert_true(buffer_printf(&out, "%1000s", "x"));
    assert_int_equal(out.size, 1000);
    assert_null(buffer_reserve(&out, SIZE_MAX));
    assert_false(buffer_append_text(&out, "y"));
    buffer_clear(&out);
    assert_true(buffer_append_text(&out, "y"));
    buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_are_plain_decimal),
        cmocka_unit_test(numbers_are_finite_decimal),
        cmocka_unit_test(messages_are_one_line_of_valid_utf8),
        cmocka_unit_test(hints_name_only_a_near_key),
        cmocka_unit_test(urls_split_before_they_decode),
        cmocka_unit_test(urls_are_taken_up_to_their_limits),
        cmocka_unit_test(any_text_survives_encoding),
        cmocka_unit_test(a_buffer_remembers_a_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
