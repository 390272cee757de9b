// Header values and log lines.
#include "support.h"

#include "http/access_log.h"
#include "http/headers.h"

TEST(gzip_is_sent_only_where_it_is_accepted) {
    const char *yes[] = {"gzip", "br, GZIP", "deflate;q=0,gzip; q=0.5", " gzip , br;q=0"};
    const char *no[] = {"", "br", "gzip;q=0", "gzip; q=0.0, br", "x-gzipped", "gzipped", ",,;="};
    for (int i = 0; i < COUNT_OF(yes); i++) assert_true(header_accepts_gzip(yes[i]));
    for (int i = 0; i < COUNT_OF(no); i++) assert_false(header_accepts_gzip(no[i]));
}

TEST(etags_match_in_lists_and_weakly) {
    assert_true(header_matches_tag("\"x\", W/\"00000000000000ab\"", 0xAB));
    assert_true(header_matches_tag("*", 0xAB));
    assert_false(header_matches_tag("\"00000000000000ab0\"", 0xAB));
    assert_false(header_matches_tag("00000000000000ab", 0xAB));
}

TEST(log_lines_keep_their_shape_and_hide_credentials) {
    const log_record record = {.client = "::1",
                               .method = "G\"T",
                               .target =
                                   "/a\"b\\\n\x1b\xff?size=512&access_token=hush&API_KEY=hush&x",
                               .forwarded_for = "1.2.3.4 \"",
                               .status = 200,
                               .bytes = 5,
                               .duration_s = 0.25};
    const char *target = "/a%22b%5C%0A%1B%FF?size=512&access_token=hidden&API_KEY=hidden&x";
    buffer line = {0};
    log_format_line(LOG_JSON, &record, &line);
    json_t *root = present(json_loadb((const char *)line.bytes, line.size, 0, NULL));
    assert_string_equal(json_string_value(json_object_get(root, "url")), target);
    assert_true(json_real_value(json_object_get(root, "duration_ms")) == 250);
    json_decref(root);

    char expected[256];
    (void)snprintf(expected, sizeof expected, " ::1 G%%22T %s 200 5 250.000ms - 1.2.3.4%%20%%22\n",
                   target);
    buffer_clear(&line);
    log_format_line(LOG_TEXT, &record, &line);
    assert_string_equal(strchr((const char *)line.bytes, ' '), expected);
    buffer_free(&line);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gzip_is_sent_only_where_it_is_accepted),
        cmocka_unit_test(etags_match_in_lists_and_weakly),
        cmocka_unit_test(log_lines_keep_their_shape_and_hide_credentials),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
