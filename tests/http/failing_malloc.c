// Preloaded into the server, it makes allocations fail at random. The file named by
// FAILING_MALLOC_CONTROL holds two 32-bit numbers, which the test changes as the server runs:
// one allocation in how many fails (0 for none), and the least size that can.
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static const volatile uint32_t *control;

__attribute__((constructor)) static void map_control(void) {
    const char *path = getenv("FAILING_MALLOC_CONTROL");
    if (!path) return;
    void *mapped = mmap(NULL, 2 * sizeof *control, PROT_READ, MAP_SHARED, open(path, O_RDONLY), 0);
    if (mapped != MAP_FAILED) control = mapped;
}

static bool fails(size_t size) {
    static _Atomic uint64_t calls;
    const uint32_t one_in = control ? control[0] : 0;
    if (one_in == 0 || size < control[1]) return false;
    uint64_t mixed = ++calls * 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 31) * 0xBF58476D1CE4E5B9U;
    if ((mixed >> 32) % one_in != 0) return false;
    errno = ENOMEM;
    return true;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved
void *malloc(size_t size) { return fails(size) ? NULL : __libc_malloc(size); }

void *calloc(size_t count, size_t size) {
    return fails(count * size) ? NULL : __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size) {
    return fails(size) ? NULL : __libc_realloc(memory, size);
}

void *aligned_alloc(size_t alignment, size_t size) {
    return fails(size) ? NULL : __libc_memalign(alignment, size);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
