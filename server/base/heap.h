// Keeps the process's resident memory close to what it has allocated.
//
// Left alone, glibc gives each thread an arena that keeps its own peak, and never returns the
// holes that evicted tiles leave in the middle of the heap.
#ifndef SERVER_BASE_HEAP_H
#define SERVER_BASE_HEAP_H

#include <stddef.h>

typedef struct heap_keeper {
    size_t trim_above_bytes, floor_bytes;
} heap_keeper;

// Call it before any thread starts. The heap is left alone while it is under `budget_bytes`.
heap_keeper heap_keeper_start(size_t budget_bytes);

// Returns free pages to the system if resident memory has grown. Call it a few times a second.
void heap_keeper_tend(heap_keeper *self);

#endif
