// A query, applied to every edition, layer and extension. What is accepted must be safe to render.
#include "fuzz.h"

#include "tile/query_keys.h"
#include "work/task.h"

static void check_accepted(const task *work) {
    const tile_options *options = &work->tile.options;
    trn_window window;
    task_key key;
    REQUIRE(trn_tile_window(0, 0, 0, options->size, options->grid, &window) == TRN_OK);
    REQUIRE(options->min_m < options->max_m);
    for (int i = 0; i < trn_light_param_count(); i++)
        REQUIRE(options->light.values[i] >= trn_light_param_at(i)->min &&
                options->light.values[i] <= trn_light_param_at(i)->max);
    require_in_range(&work->tile.world.terrain);
    trn_sketch room;
    REQUIRE(!world_choice_terrain(&work->tile.world, &room).sketch == !*work->tile.world.sketch);
    task_make_key(work, &key);
    REQUIRE(key.count <= TASK_KEY_MAX_WORDS);
}

static void check_layer(const edition *of_world, const layer *which, const url *query) {
    static world_registry worlds;
    problem why;
    REQUIRE(worlds.count > 0 || worlds_open(&worlds, &why));
    for (int i = 0; i < layer_output_count(which); i++) {
        task work = {.kind = TASK_TILE};
        REQUIRE(tile_request_begin(&worlds, &(world_name){of_world, "earth", "1"}, which->name,
                                   which->outputs[i].format->extension, &work.tile, &why));
        if (query_check_keys(of_world, query, NULL, 0, &why) &&
            tile_request_set_query(&work.tile, query, &why))
            check_accepted(&work);
        else
            require_clear(&why);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static url query;
    problem why;
    buffer text = {0};
    buffer_append_text(&text, "/?");
    buffer_append(&text, bytes, size);
    REQUIRE(buffer_append_text(&text, ""));
    // The length picks the edition and the layer, since trying them all would only slow the search.
    if (url_parse((const char *)text.bytes, &query, &why))
        check_layer(&edition_table[size / (size_t)layer_count % EDITION_COUNT],
                    &layer_table[size % (size_t)layer_count], &query);
    else
        require_clear(&why);
    buffer_free(&text);
    return 0;
}
