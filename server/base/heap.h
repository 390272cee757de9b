// Makes the heap cheap to fill, and keeps resident memory close to what is allocated.
//
// Left alone, glibc gives each thread an arena that keeps its own peak, never returns the holes
// that evicted tiles leave, and grows by 4 KiB page faults, which in a virtual machine can cost
// a filling cache as much as the terrain does.
#ifndef SERVER_BASE_HEAP_H
#define SERVER_BASE_HEAP_H

#include <stddef.h>

typedef struct heap_keeper {
    size_t trim_above_bytes, expected_bytes;
} heap_keeper;

// Call it once, before any thread starts, with what the caches and generators will come to.
heap_keeper heap_keeper_start(int cache_mb, int threads);

// Returns free pages to the system if resident memory has grown beyond what is expected. A
// process that runs for long must call it a few times a second, as nothing else returns them.
void heap_keeper_tend(heap_keeper *self);

#endif
