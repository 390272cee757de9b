// A recipe file, in any encoding. What is accepted must be in range, and fit to list.
// Its guide is left out, so that no file is opened.
#include "fuzz.h"

#include "config/json_file.h"
#include "routes/documents.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    world_registry worlds = {0};
    problem why;
    json_t *root = json_file_parse(bytes, size, &why);
    json_object_del(root, "guide");
    if (root && worlds_add_json(&worlds, root, "folder/mine.json", &why)) {
        require_in_range(&worlds.worlds[0].terrain);
        REQUIRE(!strpbrk(worlds.worlds[0].name, "/?%&#. "));
        json_t *listed = describe_worlds(&worlds, worlds.worlds[0].edition);
        REQUIRE(listed);
        json_decref(listed);
    } else {
        require_clear(&why);
    }
    json_decref(root);
    worlds_close(&worlds);
    return 0;
}
