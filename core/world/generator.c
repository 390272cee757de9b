#include "world/generator.h"

#include <string.h>

#include "world/recipe.h"

// Kernels read a little way past either end of a plane.
enum { GUARD_BYTES = 16 << 10, ARENA_BYTES = TRN_GENERATOR_BYTES - (256 << 10) };

_Static_assert(sizeof(trn_generator) + ARENA_BYTES + (size_t)3 * GUARD_BYTES <= TRN_GENERATOR_BYTES,
               "the arena fits");

extern const kernels trn_scalar_kernels, trn_sse2_kernels, trn_avx2_kernels, trn_avx512_kernels,
    trn_neon_kernels;

// NULL where the build or the CPU lacks the instruction set.
static const kernels *kernels_for(trn_simd simd) {
    switch (simd) {
    case TRN_SIMD_SCALAR: return &trn_scalar_kernels;
#ifdef HAVE_SSE2
    case TRN_SIMD_SSE2: return &trn_sse2_kernels;
    case TRN_SIMD_AVX2: return __builtin_cpu_supports("avx2") ? &trn_avx2_kernels : NULL;
    case TRN_SIMD_AVX512:
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")
                   ? &trn_avx512_kernels
                   : NULL;
#endif
#ifdef HAVE_NEON
    case TRN_SIMD_NEON: return &trn_neon_kernels;
#endif
    default: return NULL;
    }
}

const char *trn_simd_name(trn_simd simd) {
    static const char *const names[] = {"best", "scalar", "sse2", "avx2", "avx512", "neon"};
    return (unsigned)simd < TRN_SIMD_COUNT ? names[simd] : NULL;
}

bool trn_simd_supported(trn_simd simd) { return simd == TRN_SIMD_BEST || kernels_for(simd); }

trn_simd trn_simd_best(void) {
    trn_simd simd = TRN_SIMD_COUNT - 1;
    while (!kernels_for(simd)) simd--;
    return simd;
}

trn_generator_def trn_default_generator_def(void) {
    return (trn_generator_def){.simd = TRN_SIMD_BEST};
}

trn_error trn_generator_create(const trn_generator_def *def, trn_generator **generator) {
    if (!def || !generator || !trn_allocator_is_whole(&def->allocator)) return TRN_ERROR_ARGUMENT;
    *generator = NULL;
    const kernels *chosen = kernels_for(def->simd == TRN_SIMD_BEST ? trn_simd_best() : def->simd);
    if (!chosen) return TRN_ERROR_UNSUPPORTED;
    trn_generator *made = trn_allocate_slab(&def->allocator, TRN_GENERATOR_BYTES);
    if (!made) return TRN_ERROR_MEMORY;
    char *start = (char *)(made + 1) + GUARD_BYTES;
    *made = (trn_generator){.allocator = def->allocator,
                            .cache = def->cache,
                            .owns_cache = !def->cache,
                            .kernels = chosen,
                            .memory = {start + (-(uintptr_t)start & 63), 0, ARENA_BYTES}};
    if (made->owns_cache) {
        trn_cache_def cache_def = trn_default_cache_def();
        cache_def.allocator = def->allocator;
        trn_error error = trn_cache_create(&cache_def, &made->cache);
        if (error) {
            trn_release(&def->allocator, made);
            return error;
        }
    }
    trn_make_profiles(&made->profiles);
    *generator = made;
    return TRN_OK;
}

void trn_generator_destroy(trn_generator *generator) {
    if (!generator) return;
    trn_allocator allocator = generator->allocator;
    if (generator->owns_cache) trn_cache_destroy(generator->cache);
    trn_release(&allocator, generator);
}

// Parameters come from the network, and one 64-bit chain could be steered to another world's hash.
// Hence two chains, of which the second depends on every step of the first.
static void identify(terrain *t) {
    uint32_t words[sizeof t->p / sizeof(uint32_t)];
    memcpy(words, &t->p, sizeof words);
    uint64_t a = mix64(t->seed), b = t->seed;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        b += a = hash_with(a, words[i]);
        b = b << 23 | b >> 41;
    }
    t->identity[0] = a;
    t->identity[1] = b;
}

trn_error trn_enter_world(trn_generator *generator, const trn_world *world) {
    if (!generator || !world) return TRN_ERROR_ARGUMENT;
    terrain *t = &generator->terrain;
    trn_error error = trn_read_params(&world->recipe, &t->p);
    if (error) return error;
    t->seed = world->seed;
    t->shrink = (int)(t->p.world_shrink + 0.5f);
    t->last_map_level = min_i(t->shrink + LAST_MAP_TIER, LAST_LEVEL);
    identify(t);
    return TRN_OK;
}
