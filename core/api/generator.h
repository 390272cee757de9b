// One thread's working memory, and its way to each edition.
#ifndef TRN_API_GENERATOR_H
#define TRN_API_GENERATOR_H

#include "surface/edition.h"

// NULL if there is no such edition.
const edition *trn_edition_at(int number);

struct trn_generator {
    trn_allocator allocator;
    trn_cache *own_cache; // NULL when it shares one
    arena memory;
    source *sources[TRN_LATEST_EDITION];
};

// Checks the arguments that every call shares, and readies the terrain's edition for it.
trn_error trn_enter(trn_generator *generator, const trn_terrain *terrain, source **from);

#endif
