#include "surface/candidates.h"

#include "base/coordinates.h"

void trn_keep_if_near(candidates *all, candidate c) {
    if (!trn_is_in_world(c.place.x_m, c.place.y_m)) return;
    double dx = c.place.x_m - all->x_m, dy = c.place.y_m - all->y_m;
    c.distance_m = __builtin_sqrt(dx * dx + dy * dy);
    int at = all->count;
    if (all->count < all->capacity) all->count++;
    for (; at > 0 && all->list[at - 1].distance_m > c.distance_m; at--)
        if (at < all->capacity) all->list[at] = all->list[at - 1];
    if (at < all->capacity) all->list[at] = c;
}

void trn_offer_place(candidates *all, double x_m, double y_m, float size_m, uint64_t hash) {
    trn_keep_if_near(
        all, (candidate){.place = {.x_m = x_m, .y_m = y_m, .size_m = size_m}, .hash = hash});
}
