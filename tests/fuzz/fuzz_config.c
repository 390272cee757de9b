// A configuration file, in any encoding. The recipe files that it names are not opened.
#include "fuzz.h"

#include "config/json_file.h"
#include "config/settings.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static settings defaults;
    if (defaults.threads == 0) defaults = settings_defaults();
    settings values = defaults;
    problem why;
    json_t *root = json_file_parse(bytes, size, &why);
    if (root && settings_read_json(&values, root, "folder/server.json", &why)) {
        REQUIRE(values.threads >= 1 && values.threads <= SETTING_MAX_THREADS);
        REQUIRE(values.port >= 0 && values.port <= UINT16_MAX && values.cache_mb >= 0);
        // These two go into headers.
        REQUIRE(!strpbrk(values.public_url, "\r\n\"") && !strpbrk(values.cors_origin, "\r\n\""));
    } else {
        require_clear(&why);
    }
    json_decref(root);
    settings_free(&values);
    return 0;
}
