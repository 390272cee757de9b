// Recipes and configuration, as people save them.
#include "support.h"

#include <iconv.h>

#include "config/json_file.h"
#include "config/settings.h"

static problem why;

static void check_built_in(const world_registry *worlds, const edition *which) {
    int count = 0;
    FOR_EACH_WORLD (world, worlds, which) {
        if (count++ == 0) assert_string_equal(world->name, "earth");
        trn_terrain terrain;
        assert_int_equal(trn_terrain_init(&terrain, which->number, world->name, 0), TRN_OK);
        const double *in_file = world->terrain.recipe.values;
        for (int p = 0; recipe_param(which, p); p++)
            if (terrain.recipe.values[p] != in_file[p])
                fail_msg("%s/%s: %s is %.17g in the file and %.17g in the library", which->prefix,
                         world->name, recipe_param(which, p)->name, in_file[p],
                         terrain.recipe.values[p]);
        assert_true(strlen(world->description) > 0);
    }
    assert_int_equal(count, trn_describe_edition(which->number).recipe_count);
}

TEST(the_files_built_in_are_the_librarys_recipes) {
    world_registry worlds;
    if (!worlds_open(&worlds, &why)) fail_msg("%s", why.message);
    for (int i = 0; i < EDITION_COUNT; i++) check_built_in(&worlds, &edition_table[i]);
    worlds_close(&worlds);
}

static json_t *parse_as(const char *encoding, const char *text) {
    char saved[1024];
    char *in = (char *)text;
    char *out = saved;
    size_t in_left = strlen(text);
    size_t out_left = sizeof saved;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    return json_file_parse((const uint8_t *)saved, sizeof saved - out_left, &why);
}

TEST(every_encoding_and_line_ending_reads_the_same) {
    const char *encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    const char *endings[] = {"\n", "\r\n", "\r"};
    const char *words = "caf\xC3\xA9 \xE5\xB1\xB1 \xF0\x9F\x8C\x8B";
    for (int i = 0; i < COUNT_OF(encodings) * COUNT_OF(endings) * 2; i++) {
        const char *encoding = encodings[i % COUNT_OF(encodings)];
        const char *end = endings[i % COUNT_OF(endings)];
        const char *mark = i % 2 ? "\xEF\xBB\xBF" : "";
        char text[128];
        (void)snprintf(text, sizeof text, "%s{%s\"a\": \"%s\"%s}%s", mark, end, words, end, end);
        json_t *root = present(parse_as(encoding, text));
        assert_string_equal(json_string_value(json_object_get(root, "a")), words);
        json_decref(root);
        (void)snprintf(text, sizeof text, "%s{%s%s oops}", mark, end, end);
        assert_null(parse_as(encoding, text));
        assert_contains(why.message, "line 3:");
    }
}

typedef struct refusal {
    const char *text, *words;
} refusal;

static json_t *parse(const char *text) {
    return json_file_parse((const uint8_t *)text, strlen(text), &why);
}

TEST(slips_of_syntax_are_named) {
    const refusal cases[] = {
        {"", "empty"},
        {"\xEF\xBB\xBF", "empty"},
        {"[]", "must be an object"},
        {"{\"a\": 1,\n}", "trailing comma"},
        {"{\"a\": [1, ]}", "trailing comma"},
        {"{\"a\": 1,\n\"a\": 2}", "line 2: duplicate object key near '\"a\"'"},
        {"{\n// note\n}", "no comments"},
        {"{'a': 1}", "double quotes"},
        {"{\xE2\x80\x9C"
         "a\xE2\x80\x9D: 1}",
         "double quotes"},
        {"{\"a\": \"caf\xE9\"}", "save the file as UTF-8"},
        {"\xFF\xFE{", "middle of a UTF-16"},
        {"{\"a\": NaN}", "written like -1.5"},
        {"{\"a\": \"\\u0000\"}", "may not hold"},
        {"{} {}", "end of file expected"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_null(parse(cases[i].text));
        assert_contains(why.message, cases[i].words);
    }
}

static bool add_recipe(world_registry *worlds, const char *text) {
    json_t *root = present(parse(text));
    const bool added = worlds_add_json(worlds, root, "folder/mine.json", &why);
    json_decref(root);
    return added;
}

TEST(a_recipe_starts_from_earth_and_is_named_after_its_file) {
    const trn_param *param = trn_param_at(0);
    const double value = param->default_value == param->max ? param->min : param->max;
    char text[256];
    world_registry worlds;
    assert_true(worlds_open(&worlds, &why));
    (void)snprintf(text, sizeof text, "{\"parameters\": {\"%s\": %.17g}}", param->name, value);
    assert_true(add_recipe(&worlds, text));
    const named_world *mine = present(worlds_find(&worlds, edition_default(), "mine", &why));
    trn_recipe expected = trn_default_recipe();
    expected.values[0] = value;
    assert_memory_equal(&mine->terrain.recipe, &expected, sizeof expected);
    assert_int_not_equal(mine->revision, worlds.worlds[0].revision);

    assert_true(add_recipe(&worlds, text));
    assert_false(add_recipe(&worlds, "{}"));
    assert_contains(why.message, "'mine' is taken");
    worlds_close(&worlds);
}

TEST(a_bad_recipe_says_what_is_allowed) {
    const refusal cases[] = {
        {"{\"parameters\": {\"%s\": 1e99}}", "must be a number from"},
        {"{\"parameters\": {\"%s\": \"1\"}}", "not the text \"1\""},
        {"{\"parameters\": {\"%sx\": 1}}", "did you mean"},
        {"{\"%s\": 1}", "belongs inside \"parameters\""},
        {"{\"paramters\": {}}", "did you mean 'parameters'"},
        {"{\"parameters\": []}", "not a list"},
        {"{\"name\": \"a/b\"}", "ASCII letters"},
        {"{\"name\": \"\"}", "ASCII letters"},
        {"{\"name\": \"%65s\"}", "at most 64 bytes"},
        {"{\"description\": null}", "not null"},
        {"{\"edition\": 0}", "edition must be a whole number from 1 to"},
        {"{\"edition\": 1.5}", "not the number 1.5"},
        {"{\"edition\": \"2\"}", "not the text \"2\""},
        {"{\"editon\": 2}", "did you mean 'edition'"},
        {"{\"parameters\": {\"a.b\": 1}, \"edition\": 2}", "terrane parameters --edition 2"},
        {"{\"sketch\": \"land_99_0_0\"}",
         "edition 1 takes no sketch; give the recipe \"edition\": 2"},
        {"{\"edition\": 2, \"sketch\": \"land_99_0\"}", "sketch: expected _ and a y"},
        {"{\"edition\": 2, \"sketch\": []}", "not a list"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[256];
        world_registry worlds = {0};
        (void)snprintf(text, sizeof text, cases[i].text, trn_param_at(0)->name);
        assert_false(add_recipe(&worlds, text));
        assert_contains(why.message, cases[i].words);
        worlds_close(&worlds);
    }
}

static bool read_config(const char *text, settings *values) {
    json_t *root = present(parse(text));
    *values = settings_defaults();
    const bool read = settings_read_json(values, root, "etc/server.json", &why);
    json_decref(root);
    return read;
}

TEST(a_configuration_sets_only_what_it_names) {
    settings values;
    assert_true(read_config("{\"cache_mb\": 64.0, \"public_url\": \"https://a.example/b/\","
                            "\"recipes\": [\"near\", \"/far\"]}",
                            &values));
    assert_int_equal(values.cache_mb, 64);
    assert_int_equal(values.port, 8080);
    assert_string_equal(values.host, "127.0.0.1");
    assert_string_equal(values.public_url, "https://a.example/b");
    assert_int_equal(values.recipes.size, sizeof "etc/near\0/far");
    assert_memory_equal(values.recipes.bytes, "etc/near\0/far", values.recipes.size);
    settings_free(&values);
}

TEST(a_bad_configuration_says_what_is_allowed) {
    const refusal cases[] = {
        {"{\"cache-mb\": 1}", "did you mean 'cache_mb'"},
        {"{\"port\": \"80\"}", "port must be a whole number from 0 to 65535, not the text"},
        {"{\"port\": 80.5}", "not '80.5'"},
        {"{\"threads\": 0}", "from 1 to 256"},
        {"{\"host\": 1}", "text in quotes"},
        {"{\"public_url\": \"example.com\"}", "such as https://"},
        {"{\"public_url\": \"https://\"}", "such as https://"},
        {"{\"cors_origin\": \"https://a\\r\\nX: y\"}", "one origin"},
        {"{\"cors_origin\": \"https://a/\"}", "one origin"},
        {"{\"access_log\": \"yes\"}", "off, text or json"},
        {"{\"simd\": \"mmx\"}", "best, scalar"},
        {"{\"recipes\": \"a\"}", "a list of paths"},
        {"{\"recipes\": [\"a\", 1]}", "not the number 1"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        settings values;
        assert_false(read_config(cases[i].text, &values));
        assert_contains(why.message, cases[i].words);
        settings_free(&values);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_files_built_in_are_the_librarys_recipes),
        cmocka_unit_test(every_encoding_and_line_ending_reads_the_same),
        cmocka_unit_test(slips_of_syntax_are_named),
        cmocka_unit_test(a_recipe_starts_from_earth_and_is_named_after_its_file),
        cmocka_unit_test(a_bad_recipe_says_what_is_allowed),
        cmocka_unit_test(a_configuration_sets_only_what_it_names),
        cmocka_unit_test(a_bad_configuration_says_what_is_allowed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
