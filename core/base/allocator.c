#define _DEFAULT_SOURCE // for madvise
#include "base/allocator.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

// Touching fresh memory a small page at a time can cost more than making the terrain that goes in
// it, above all in a virtual machine.
void *trn_allocate_slab(const trn_allocator *allocator, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (!allocator->allocate) {
        void *memory = aligned_alloc(SLAB_BYTES, bytes);
        if (memory) madvise(memory, bytes, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return trn_allocate(allocator, bytes);
}
