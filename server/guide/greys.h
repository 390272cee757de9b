// What a heightmap's histogram says of it: where the sea is, and how coarse its steps are.
#ifndef SERVER_GUIDE_GREYS_H
#define SERVER_GUIDE_GREYS_H

#include "guide/raster.h"

typedef struct grey_counts {
    const raster *map;
    uint32_t total; // without the pixels that have no value
    uint32_t of[WHITE + 1];
} grey_counts;

grey_counts *count_greys(const raster *map); // to be freed; NULL if memory ran out

// The distance between the greys in use, which may be more than the file's depth suggests.
double grey_step(const grey_counts *greys);

typedef struct sea_guess {
    double grey;  // the coast's; under WHITE
    bool is_flat; // darker greys are noise, not depths
    char reason[96];
} sea_guess;

// Refuses what may be no heightmap at all, unless the user has said that it is one.
bool guess_sea(const grey_counts *greys, bool is_heightmap, sea_guess *guess, problem *why);

#endif
