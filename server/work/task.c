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

void task_make_key(const task *self, task_key *key) {
    const tile_request *tile = &self->tile;
    key->count = 0;
    add_whole(key, self->kind);
    key->words[key->count++] = tile->named->revision;
    key->words[key->count++] = tile->world.seed;
    if (self->kind == TASK_TILE)
        add_tile(key, tile);
    else
        add_spot(key, &self->spot);
    for (int i = 0, count = trn_param_count(); i < count; i++)
        if (tile->world.recipe.values[i] != tile->named->recipe.values[i]) {
            add_whole(key, i);
            add_number(key, tile->world.recipe.values[i]);
        }
    // Overrides come in pairs, so a lone word after them cannot be taken for one.
    if (self->gzip) add_whole(key, true);
}

cache_key task_key_plain_bytes(const task_key *gzipped) {
    return (cache_key){gzipped->words, (gzipped->count - 1) * sizeof gzipped->words[0]};
}
