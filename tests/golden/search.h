// Chooses new rows. Only the recorder links this.
#ifndef GOLDEN_SEARCH_H
#define GOLDEN_SEARCH_H

#include "goals.h"

// Finds a window that meets the goal, near one of `rows` if it can. It is not yet hashed.
bool find_window(trn_generator *generator, const goal *g, const row *rows, int count, row *found);

#endif
