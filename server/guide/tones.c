// A drawing's pixels have one of two tones, except along the edges between them, where smoothing
// and JPEG's ringing put others. A heightmap has other tones far from any sharp edge.
#include "guide/tones.h"

#include <math.h>
#include <stdlib.h>

enum {
    SURVEY_PIXELS = 1 << 20, // about as many are looked at, in whole rows
    BIN_BITS = 4,            // of each channel
    BIN_COUNT = 1 << 3 * BIN_BITS,
    BIN_WIDTH = 1 << (8 - BIN_BITS),
    MOST_GREY_CHROMA = 24,     // between a pixel's channels
    LEAST_CONTRAST = 48,       // between two tones, as a distance in RGB
    TONE_TOLERANCE = 10,       // a pixel has a tone within the contrast over this
    JPEG_COLOUR_TOLERANCE = 6, // the same, as JPEG keeps colour more coarsely than brightness
    MIXTURE_TOLERANCE = 2,     // the same, for a mixture of the two
    EDGE_REACH = 4,            // pixels
};

static const double LEAST_COLOURFUL_SHARE = 0.02;
static const double LEAST_BLANK_SHARE = 0.01;
static const double LEAST_CUT_OUT_SHARE = 0.9; // of the opaque pixels have the first tone
// Of the pixels without the first tone. More may stray where a heightmap is unlikely anyway: in a
// colour JPEG, or if the tones are the darkest and the lightest, as in a blurred drawing.
static const double LEAST_SECOND_SHARE = 0.25, MOST_STRAY_SHARE = 0.05, MOST_SOFT_SHARE = 0.4;
static const double MOST_MARK_SHARE = 0.001; // of all pixels are labels and such, in a third colour
static const double LEAST_PURE_SHARE = 0.6;  // of all pixels have either tone
static const float EDGE_SIDE = 0.25f;        // the mixture on one side of an edge is under this

static size_t next_surveyed(const raster *map, size_t at) {
    if (++at % (size_t)map->width) return at;
    return at + (raster_size(map) - 1) / SURVEY_PIXELS * (size_t)map->width;
}

static int squared_distance(tone a, tone b) {
    int sum = 0;
    for (int i = 0; i < 3; i++) sum += (a.rgb[i] - b.rgb[i]) * (a.rgb[i] - b.rgb[i]);
    return sum;
}

static bool is_coloured(rgba pixel) {
    for (int i = 0; i < 3; i++)
        if (pixel.rgb[i] - pixel.rgb[(i + 1) % 3] > MOST_GREY_CHROMA ||
            pixel.rgb[(i + 1) % 3] - pixel.rgb[i] > MOST_GREY_CHROMA)
            return true;
    return false;
}

static void survey_colours(tones *self) {
    const raster *map = self->map;
    int opaque = 0, blank = 0, coloured = 0;
    for (size_t at = 0; at < raster_size(map); at = next_surveyed(map, at)) {
        const bool is_blank = isnan(map->values[at]);
        blank += is_blank;
        opaque += !is_blank;
        coloured += !is_blank && map->colours && is_coloured(map->colours[at]);
    }
    self->is_colourful = map->colours && coloured > LEAST_COLOURFUL_SHARE * opaque;
    self->has_blanks = blank >= LEAST_BLANK_SHARE * (opaque + blank);
}

// The pixel's bin, or -1 if it is blank or too like `unlike`.
static int bin_at(const tones *self, size_t at, const tone *unlike) {
    if (isnan(self->map->values[at])) return -1;
    const tone here = tone_at(self, at);
    if (unlike && squared_distance(here, *unlike) < LEAST_CONTRAST * LEAST_CONTRAST) return -1;
    int bin = 0;
    for (int i = 0; i < 3; i++) bin = bin << BIN_BITS | here.rgb[i] / BIN_WIDTH;
    return bin;
}

static int fullest(const int *counts, int size) {
    int best = 0;
    for (int i = 1; i < size; i++)
        if (counts[i] > counts[best]) best = i;
    return best;
}

// Picks the fullest coarse bin, and then the commonest tone in it.
static bool find_commonest(const tones *self, const tone *unlike, tone *found) {
    int coarse[BIN_COUNT] = {0}, fine[BIN_WIDTH * BIN_WIDTH * BIN_WIDTH] = {0};
    for (size_t at = 0; at < raster_size(self->map); at = next_surveyed(self->map, at)) {
        const int bin = bin_at(self, at, unlike);
        if (bin >= 0) coarse[bin]++;
    }
    const int best = fullest(coarse, BIN_COUNT);
    int most = 0;
    for (size_t at = 0; at < raster_size(self->map); at = next_surveyed(self->map, at)) {
        if (bin_at(self, at, unlike) != best) continue;
        const tone here = tone_at(self, at);
        int bin = 0;
        for (int i = 0; i < 3; i++) bin = bin * BIN_WIDTH + here.rgb[i] % BIN_WIDTH;
        if (++fine[bin] <= most) continue;
        most = fine[bin];
        *found = here;
    }
    return most > 0;
}

// Whether it is far from every mixture of the two tones.
static bool is_third_colour(const tones *self, size_t at) {
    if (!self->is_colourful) return false;
    const float mixture = fminf(fmaxf(mixture_at(self, at), 0), 1);
    tone nearest = self->first;
    for (int i = 0; i < 3; i++)
        nearest.rgb[i] += (int)(mixture * (float)(self->second.rgb[i] - self->first.rgb[i]));
    return squared_distance(tone_at(self, at), nearest) >
           self->contrast / (MIXTURE_TOLERANCE * MIXTURE_TOLERANCE);
}

static bool is_on_edge(const tones *self, size_t at) {
    const raster *map = self->map;
    const int x = (int)(at % (size_t)map->width), y = (int)(at / (size_t)map->width);
    bool sees_first = false, sees_second = false;
    for (int v = y - EDGE_REACH; v <= y + EDGE_REACH; v += EDGE_REACH / 2)
        for (int u = x - EDGE_REACH; u <= x + EDGE_REACH; u += EDGE_REACH / 2) {
            if (u < 0 || v < 0 || u >= map->width || v >= map->height) continue;
            const size_t near = (size_t)v * map->width + u;
            if (isnan(map->values[near])) return true;
            const float mixture = mixture_at(self, near);
            const bool is_first = !sees_first && mixture < EDGE_SIDE;
            const bool is_second = !sees_second && mixture > 1 - EDGE_SIDE;
            if (!(is_first || is_second) || is_third_colour(self, near)) continue;
            sees_first = sees_first || is_first;
            sees_second = sees_second || is_second;
        }
    return sees_first && sees_second;
}

typedef struct census {
    int all, first, second;
    int strays; // of neither tone, and on no edge
    int marks;  // strays in a third colour
} census;

static census take_census(const tones *self) {
    const raster *map = self->map;
    const int parts = self->is_colourful && map->is_lossy ? JPEG_COLOUR_TOLERANCE : TONE_TOLERANCE;
    const int tolerance =
        (self->contrast ? self->contrast : LEAST_CONTRAST * LEAST_CONTRAST) / (parts * parts);
    census count = {0};
    for (size_t at = 0; at < raster_size(map); at = next_surveyed(map, at)) {
        if (isnan(map->values[at])) continue;
        count.all++;
        const tone here = tone_at(self, at);
        if (squared_distance(here, self->first) <= tolerance) {
            count.first++;
        } else if (self->contrast && squared_distance(here, self->second) <= tolerance) {
            count.second++;
        } else if (self->contrast && !is_on_edge(self, at)) {
            count.strays++;
            count.marks += is_third_colour(self, at);
        }
    }
    return count;
}

static picture_kind classify(const tones *self) {
    const census count = take_census(self);
    if (self->has_blanks && count.first >= LEAST_CUT_OUT_SHARE * count.all) return PICTURE_CUT_OUT;
    const bool may_be_soft =
        self->is_colourful ? self->map->is_lossy
                           : abs(self->first.rgb[0] - self->second.rgb[0]) > UINT8_MAX - BIN_WIDTH;
    const int others = count.all - count.first;
    const bool is_drawing =
        count.second > 0 && count.second >= LEAST_SECOND_SHARE * others &&
        count.first + count.second >= LEAST_PURE_SHARE * count.all &&
        count.strays <= (may_be_soft ? MOST_SOFT_SHARE : MOST_STRAY_SHARE) * others &&
        count.marks <= MOST_MARK_SHARE * count.all;
    return is_drawing ? PICTURE_TWO_TONES : PICTURE_SHADED;
}

tones find_tones(const raster *map) {
    const float range = map->highest - map->lowest;
    tones self = {.map = map, .grey_gain = range >= 1 ? UINT8_MAX / range : 0};
    survey_colours(&self);
    if (find_commonest(&self, NULL, &self.first) &&
        find_commonest(&self, &self.first, &self.second))
        self.contrast = squared_distance(self.first, self.second);
    self.kind = classify(&self);
    return self;
}
