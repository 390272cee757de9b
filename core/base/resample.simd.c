#include "base/resample.h"

enum { MAX_ROW = 512 };

// Rows are written in order, so the vector that runs past one row's end is overwritten by the next.
void V(upsample_smooth)(const float *coarse, grid from, float *fine, grid to) {
    const float *row = coarse + grid_index(from, to.x / 2, to.y / 2);
    for (int y = 0; y < to.height; y++, fine += to.width) {
        const float *near = row + (y >> 1) * from.width;
        const float *far = near + (y & 1 ? from.width : -from.width);
        for (int x = 0; 2 * x < to.width; x += LANES) {
            vf west = vload(near + x - 1) * 0.1875f + vload(far + x - 1) * 0.0625f;
            vf middle = vload(near + x) * 0.5625f + vload(far + x) * 0.1875f;
            vf east = vload(near + x + 1) * 0.1875f + vload(far + x + 1) * 0.0625f;
            vstore_zipped(fine + 2 * x, middle + west, middle + east);
        }
    }
}

// Summed as differences from `near`, which keeps level ground exactly level.
INLINE vf catmull_rom(vf behind, vf near, vf ahead, vf beyond) {
    return near + ((behind - near) * (-9 / 128.0f) + (ahead - near) * (29 / 128.0f) +
                   (beyond - near) * (-3 / 128.0f));
}

void V(upsample_sharp)(const float *coarse, grid from, float *fine, grid to) {
    const float *row = coarse + grid_index(from, to.x / 2, to.y / 2) - RESAMPLE_MARGIN;
    float blended[MAX_ROW] = {0};
    for (int y = 0; y < to.height; y++, fine += to.width) {
        const float *near = row + (y >> 1) * from.width;
        int ahead = y & 1 ? from.width : -from.width;
        for (int x = 0; x < to.width / 2 + 2 * RESAMPLE_MARGIN; x += LANES)
            vstore(blended + x, catmull_rom(vload(near + x - ahead), vload(near + x),
                                            vload(near + x + ahead), vload(near + x + 2 * ahead)));
        for (int x = 0; 2 * x < to.width; x += LANES) {
            const float *at = blended + x + RESAMPLE_MARGIN;
            vf west = vload(at - 1), middle = vload(at), east = vload(at + 1);
            vstore_zipped(fine + 2 * x, catmull_rom(east, middle, west, vload(at - 2)),
                          catmull_rom(west, middle, east, vload(at + 2)));
        }
    }
}

void V(upsample_nearest)(const float *coarse, grid from, float *fine, grid to) {
    const float *row = coarse + grid_index(from, to.x / 2, to.y / 2);
    for (int y = 0; y < to.height; y++, fine += to.width)
        for (int x = 0; 2 * x < to.width; x += LANES) {
            vf value = vload(row + (y >> 1) * from.width + x);
            vstore_zipped(fine + 2 * x, value, value);
        }
}

void V(fill_plane)(float *plane, grid g, float value) {
    for (int i = 0; i < grid_cells(g); i += LANES) vstore(plane + i, vset(value));
}

void V(add_octave)(float *plane, grid g, const octave *o, float amplitude) {
    const octave local = *o;
    for (int y = 0; y < g.height; y++, plane += g.width)
        for (int x = 0; x < g.width; x += LANES)
            vstore(plane + x, vload(plane + x) + noise_at(&local, g.x + x, g.y + y) * amplitude);
}

void V(fill_fractal)(arena *memory, const fractal *f, int zoom, span wanted, float *plane) {
    grid g = grid_of(wanted);
    if (zoom > f->first_zoom) {
        size_t mark = memory->used;
        span above = span_to_resample(wanted);
        float *coarse = arena_plane(memory, grid_of(above));
        V(fill_fractal)(memory, f, zoom - 1, above, coarse);
        V(upsample_smooth)(coarse, grid_of(above), plane, g);
        memory->used = mark;
    } else {
        V(fill_plane)(plane, g, 0);
    }
    if (zoom < f->first_zoom || zoom > f->last_zoom) return;
    float amplitude = 1;
    for (int z = f->first_zoom; z < zoom; z++) amplitude *= f->gain;
    octave o = octave_of(hash_with(f->salt, zoom), 3);
    V(add_octave)(plane, g, &o, amplitude);
}
