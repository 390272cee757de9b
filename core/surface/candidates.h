// Places that an edition offers to a search, of which the nearest are kept.
#ifndef TRN_CANDIDATES_H
#define TRN_CANDIDATES_H

#include "terrane.h"

typedef struct candidate {
    trn_place place;
    uint64_t hash; // names it
    // The side of the aligned square that offers only this one, or 0. Two candidates may lead to
    // the same spot, which then belongs to the one whose square it lies in.
    double square_m;
    double distance_m;
} candidate;

typedef struct candidates {
    candidate *list;
    int count, capacity;
    double x_m, y_m;
} candidates;

void trn_keep_if_near(candidates *all, candidate c);
void trn_offer_place(candidates *all, double x_m, double y_m, float size_m, uint64_t hash);

#endif
