#include "base/heap.h"

#include <malloc.h>

#include "base/machine.h"

enum {
    GROWTH_BETWEEN_TRIMS_BYTES = 2 << 20,
    MAPPED_FROM_BYTES = 2 << 20, // above a 513 x 513 tile of floats
    KEPT_AT_TOP_BYTES = 4 << 20,
};

heap_keeper heap_keeper_start(size_t budget_bytes) {
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES);
    mallopt(M_TRIM_THRESHOLD, 2 * KEPT_AT_TOP_BYTES);
    mallopt(M_TOP_PAD, KEPT_AT_TOP_BYTES);
#endif
    return (heap_keeper){.trim_above_bytes = budget_bytes, .floor_bytes = budget_bytes};
}

void heap_keeper_tend(heap_keeper *self) {
    if (machine_resident_bytes() <= self->trim_above_bytes) return;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    const size_t next_bytes = machine_resident_bytes() + GROWTH_BETWEEN_TRIMS_BYTES;
    self->trim_above_bytes = next_bytes > self->floor_bytes ? next_bytes : self->floor_bytes;
}
