// The last touches to a level's ground. They are only proposals to the next level, whose streams
// cut through or fill whatever they put in the way.
#include "v2/pyramid/stages.h"

static const struct {
    float spacing;     // of the noise, in samples
    float shore_share; // of its height, the most by which noise moves low ground
    float coast_slope; // and more, over a sample, which frays the coast
    float open_cell_m; // on cells larger than this it may move the coast freely
} ROUGHNESS = {.spacing = 2.3f, .shore_share = 0.35f, .coast_slope = 0.004f, .open_cell_m = 700};

static float *on_samples(const draft *d, const float *plane) {
    grid samples = grid_of(samples_of(d->level->inner));
    float *fine = arena_plane(d->memory, samples);
    V(upsample_smooth)(plane, d->level->grid, fine, samples);
    return fine;
}

static void roughen(const draft *d) {
    const level *l = d->level;
    grid samples = grid_of(samples_of(l->inner));
    float sample_m = d->cell_m / 2;
    const float *amplitude_m = on_samples(d, d->erosion.rough_m);
    octave o = octave_of(salt_of(d->world, RANDOM_GROUND, l->zoom), ROUGHNESS.spacing);
    float open_m = sample_m > ROUGHNESS.open_cell_m
                       ? TRN_MAX_HEIGHT_M
                       : sample_m * ROUGHNESS.coast_slope * d->world->p.coast_roughness;
    EACH_VECTOR_AT (samples, i, x, y) {
        vf ground_m = vload(l->ground_m + i);
        vf most_m = ROUGHNESS.shore_share * vabs(ground_m) + open_m;
        vstore(l->ground_m + i, ground_m + vmin(vload(amplitude_m + i), most_m) *
                                               noise_at(&o, samples.x + x, samples.y + y));
    }
}

static void raise_sills(const draft *d) {
    const level *l = d->level;
    grid samples = grid_of(samples_of(l->inner));
    float *lake[2] = {arena_plane(d->memory, samples), arena_plane(d->memory, samples)};
    V2(carry_lakes)((float *[]){l->lake_m, l->shore_m}, l->grid, lake, samples, d->cell_m / 2);
    EACH_VECTOR_OF (samples, i)
        vstore(l->ground_m + i, with_sill(vload(l->ground_m + i), vload(lake[0] + i),
                                          vload(lake[1] + i), d->cell_m));
}

void V2(weather_ground)(const draft *d) {
    const level *l = d->level;
    size_t mark = d->memory->used;
    roughen(d);
    d->memory->used = mark;
    unsigned has_lakes = 0;
    EACH_VECTOR_OF (l->grid, i) has_lakes |= vmask_bits(vabove(vload(l->lake_m + i), NO_WATER));
    if (has_lakes) raise_sills(d);
    d->memory->used = mark;
}
