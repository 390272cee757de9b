#include "work/task.h"

#include <string.h>

static void add_whole(task_key *key, int64_t value) { key->words[key->count++] = (uint64_t)value; }

static void add_number(task_key *key, double value) {
    memcpy(&key->words[key->count++], &value, sizeof value);
}

static void add_tile(task_key *key, const tile_request *tile) {
    const tile_options *options = &tile->options;
    add_whole(key, tile->layer - layer_table);
    add_whole(key, tile->output - tile->layer->outputs);
    add_whole(key, tile->z);
    add_whole(key, tile->x);
    add_whole(key, tile->y);
    add_whole(key, options->size);
    add_whole(key, options->grid);
    add_whole(key, options->pillars | options->skirts << 1 | options->ground << 2);
    add_number(key, options->min_m);
    add_number(key, options->max_m);
    add_number(key, options->error_m);
    if (tile->output->options & TAKES_LIGHT)
        for (int i = 0; i < trn_light_param_count(); i++) add_number(key, options->light.values[i]);
}

static void add_spot(task_key *key, const spot *where) {
    add_number(key, where->x_m);
    add_number(key, where->y_m);
    add_whole(key, where->zoom);
    add_whole(key, where->limit);
    add_whole(key, where->kinds);
}

static void add_text(task_key *key, const char *text) {
    const size_t bytes = strlen(text);
    const size_t words = (bytes + sizeof *key->words - 1) / sizeof *key->words;
    add_whole(key, (int64_t)bytes);
    memset(&key->words[key->count], 0, words * sizeof *key->words);
    memcpy(&key->words[key->count], text, bytes);
    key->count += words;
}

static void add_changes(task_key *key, const world_choice *world) {
    const edition *which = world->named->edition;
    if (which->takes_maps) add_text(key, world->sketch);
    const double *values = world->terrain.recipe.values;
    for (int i = 0, count = trn_describe_edition(which->number).param_count; i < count; i++)
        if (values[i] != world->named->terrain.recipe.values[i]) {
            add_whole(key, i);
            add_number(key, values[i]);
        }
}

void task_make_key(const task *self, task_key *key) {
    const world_choice *world = &self->tile.world;
    key->count = 0;
    add_whole(key, self->kind);
    key->words[key->count++] = world->named->revision;
    key->words[key->count++] = world->terrain.seed;
    if (self->kind == TASK_TILE)
        add_tile(key, &self->tile);
    else
        add_spot(key, &self->spot);
    add_changes(key, world);
    // Overrides come in pairs, so a lone word after them cannot be taken for one.
    if (self->gzip) add_whole(key, true);
}

cache_key task_key_plain_bytes(const task_key *gzipped) {
    return (cache_key){gzipped->words, (gzipped->count - 1) * sizeof gzipped->words[0]};
}
