#include "base/heap.h"

#include <limits.h>
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/machine.h"
#include "terrane.h"

enum {
    PROGRAM_BYTES = 16 << 20, // code, libraries and stacks
    GROWTH_BETWEEN_TRIMS_BYTES = 2 << 20,
    HUGE_PAGE_BYTES = 2 << 20,
    MAX_HUGE_BYTES = 1 << 30,
    MAPPED_FROM_BYTES = 32 << 20, // the most that glibc allows
    GROWTH_STEP_BYTES = 4 << 20,
};

#ifdef __GLIBC__
// Grows the heap in one step, which takes only addresses, and asks for huge pages there.
static void reserve_huge_pages(size_t bytes) {
    static void *volatile filler;
    char *start = sbrk(0);
    const size_t to_boundary = HUGE_PAGE_BYTES - (uintptr_t)start % HUGE_PAGE_BYTES;
    mallopt(M_TOP_PAD, (int)(bytes < MAX_HUGE_BYTES ? bytes : MAX_HUGE_BYTES));
    // Too large for the heap as it is, and never touched or freed, so that what follows it lies
    // in whole huge pages.
    filler = malloc(to_boundary + HUGE_PAGE_BYTES);
    char *end = sbrk(0);
    start += to_boundary + HUGE_PAGE_BYTES;
    if (filler && end > start) madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
}
#endif

heap_keeper heap_keeper_start(int cache_mb, int threads) {
    const size_t expected_bytes =
        ((size_t)cache_mb << 20) + (size_t)threads * TRN_GENERATOR_BYTES + PROGRAM_BYTES;
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    reserve_huge_pages(expected_bytes);
    mallopt(M_TOP_PAD, GROWTH_STEP_BYTES);
#endif
    return (heap_keeper){.trim_above_bytes = expected_bytes, .expected_bytes = expected_bytes};
}

void heap_keeper_tend(heap_keeper *self) {
    if (machine_resident_bytes() <= self->trim_above_bytes) return;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    const size_t next_bytes = machine_resident_bytes() + GROWTH_BETWEEN_TRIMS_BYTES;
    self->trim_above_bytes = next_bytes > self->expected_bytes ? next_bytes : self->expected_bytes;
}
