#include "api/generator.h"

#include "base/allocator.h"
#include "surface/sketch.h"
#include "v1/edition.h"
#include "v2/edition.h"

const edition *trn_edition_at(int number) {
    static const edition *const EDITIONS[TRN_LATEST_EDITION] = {&trn_edition1, &trn_edition2};
    return number >= 1 && number <= TRN_LATEST_EDITION ? EDITIONS[number - 1] : NULL;
}

trn_generator_def trn_default_generator_def(void) {
    return (trn_generator_def){.simd = TRN_SIMD_BEST};
}

// The generator's one allocation holds itself, each edition's state, and then the stack.
static void lay_out(trn_generator *made, trn_cache *cache, trn_simd simd) {
    char *start = (char *)(made + 1);
    start += -(uintptr_t)start & (ARENA_ALIGN - 1);
    arena rest = {start, 0,
                  TRN_GENERATOR_BYTES - (size_t)(start - (char *)made) - ARENA_GUARD_BYTES};
    for (int i = 0; i < TRN_LATEST_EDITION; i++)
        made->sources[i] = arena_take(&rest, trn_edition_at(i + 1)->state_bytes);
    arena_take(&rest, ARENA_GUARD_BYTES);
    made->memory = (arena){start + rest.used, 0, rest.size - rest.used};
    for (int i = 0; i < TRN_LATEST_EDITION; i++) {
        *made->sources[i] =
            (source){trn_edition_at(i + 1), made->allocator, cache, simd, &made->memory};
        made->sources[i]->edition->open(made->sources[i]);
    }
}

trn_error trn_generator_create(const trn_generator_def *def, trn_generator **generator) {
    if (!def || !generator || !trn_allocator_is_whole(&def->allocator)) return TRN_ERROR_ARGUMENT;
    *generator = NULL;
    if (!trn_simd_supported(def->simd)) return TRN_ERROR_UNSUPPORTED;
    trn_generator *made = trn_allocate_slab(&def->allocator, TRN_GENERATOR_BYTES);
    if (!made) return TRN_ERROR_MEMORY;
    *made = (trn_generator){.allocator = def->allocator};
    if (!def->cache) {
        trn_cache_def cache_def = trn_default_cache_def();
        cache_def.allocator = def->allocator;
        trn_error error = trn_cache_create(&cache_def, &made->own_cache);
        if (error) {
            trn_release(&def->allocator, made);
            return error;
        }
    }
    lay_out(made, def->cache ? def->cache : made->own_cache,
            def->simd == TRN_SIMD_BEST ? trn_simd_best() : def->simd);
    *generator = made;
    return TRN_OK;
}

void trn_generator_destroy(trn_generator *generator) {
    if (!generator) return;
    trn_allocator allocator = generator->allocator;
    trn_cache_destroy(generator->own_cache);
    trn_release(&allocator, generator);
}

trn_error trn_enter(trn_generator *generator, const trn_terrain *terrain, source **from) {
    if (!generator || !terrain) return TRN_ERROR_ARGUMENT;
    const edition *e = trn_edition_at(terrain->edition);
    if (!e || !trn_table_allows(e->params, terrain->recipe.values)) return TRN_ERROR_RANGE;
    if ((terrain->guide || terrain->sketch) && !e->takes_maps) return TRN_ERROR_ARGUMENT;
    if (terrain->sketch && trn_sketch_fault(terrain->sketch)) return TRN_ERROR_RANGE;
    *from = generator->sources[e->number - 1];
    e->enter(*from, terrain);
    return TRN_OK;
}
