// The rows' windows hold every recipe, shore, landform, parameter and biome that goals.c lists.
#include <stdio.h>
#include <stdlib.h>

#include "evidence.h"
#include "row.h"

int main(void) {
    trn_generator *generator = new_generator(TRN_SIMD_BEST);
    goals all = list_goals();
    int met = 0;
    for (const goal *g = all.list; g < all.list + all.count; g++) {
        if (is_witnessed(generator, g))
            met++;
        else
            printf("No row holds: %s\n", g->name);
    }
    printf("%d rows meet %d of %d goals\n", EDITION.row_count, met, all.count);
    free(all.list);
    trn_generator_destroy(generator);
    return met != all.count;
}
