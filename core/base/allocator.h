// Allocation through the caller's functions, or malloc where it gave none.
#ifndef TRN_ALLOCATOR_H
#define TRN_ALLOCATOR_H

#include <stdlib.h>

#include "terrane.h"

static inline bool trn_allocator_is_whole(const trn_allocator *allocator) {
    return !allocator->allocate == !allocator->release;
}

static inline void *trn_allocate(const trn_allocator *allocator, size_t bytes) {
    return allocator->allocate ? allocator->allocate(allocator->context, bytes) : malloc(bytes);
}

enum { SLAB_BYTES = 2 << 20 };

// Like trn_allocate, for a multiple of SLAB_BYTES that will all be used. Asks for huge pages.
void *trn_allocate_slab(const trn_allocator *allocator, size_t bytes);

static inline void trn_release(const trn_allocator *allocator, void *memory) {
    if (!memory) return;
    if (allocator->release)
        allocator->release(allocator->context, memory);
    else
        free(memory);
}

#endif
