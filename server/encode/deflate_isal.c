#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include "encode/deflate.h"

enum { LEVEL = 1, HEADROOM_BYTES = 1024 };

typedef struct isal_workspace {
    struct isal_zstream stream;
    _Alignas(16) uint8_t level_buffer[ISAL_DEF_LVL1_DEFAULT];
} isal_workspace;

// ISA-L's AVX kernels return with the upper halves of the vector registers in use, which makes
// all SSE code on the thread several times slower until they are cleared.
static void leave_avx(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx"))
        __asm__ volatile("vzeroupper"); // SSE code keeps nothing there, so nothing is lost
#endif
}

static bool compress_as(uint16_t wrapper, buffer *workspace, const uint8_t *bytes, size_t size,
                        buffer *out) {
    buffer_clear(workspace);
    isal_workspace *memory = (isal_workspace *)buffer_reserve(workspace, sizeof *memory);
    // What does not shrink is stored, at five bytes a block.
    const size_t bound = size + size / 1024 + HEADROOM_BYTES;
    uint8_t *end = buffer_reserve(out, bound);
    if (!memory || !end) return false;

    struct isal_zstream *stream = &memory->stream;
    isal_deflate_stateless_init(stream);
    stream->next_in = (uint8_t *)bytes;
    stream->avail_in = (uint32_t)size;
    stream->next_out = end;
    stream->avail_out = (uint32_t)bound;
    stream->end_of_stream = 1;
    stream->gzip_flag = wrapper;
    stream->hist_bits = 0; // the default, which the init of ISA-L 2.30 leaves unset
    stream->level = LEVEL;
    stream->level_buf = memory->level_buffer;
    stream->level_buf_size = sizeof memory->level_buffer;
    const int status = isal_deflate_stateless(stream);
    leave_avx();
    if (status != COMP_OK) return false;
    out->size += stream->total_out;
    return true;
}

static bool compress_fast(buffer *workspace, const uint8_t *bytes, size_t size, buffer *out) {
    return compress_as(IGZIP_ZLIB, workspace, bytes, size, out);
}

static bool gzip_fast(buffer *workspace, const uint8_t *bytes, size_t size, buffer *out) {
    return compress_as(IGZIP_GZIP, workspace, bytes, size, out);
}

static uint32_t sum_adler32(const uint8_t *bytes, size_t size) {
    const uint32_t sum = isal_adler32(1, bytes, size);
    leave_avx();
    return sum;
}

static uint32_t sum_crc32(const uint8_t *bytes, size_t size) {
    const uint32_t sum = crc32_gzip_refl(0, bytes, size);
    leave_avx();
    return sum;
}

const compressor *deflate_fastest(void) {
    static const compressor isal = {"isa-l", compress_fast, gzip_fast, sum_crc32, sum_adler32};
    return &isal;
}
