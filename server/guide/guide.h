// A user's own map, read from a file into a trn_guide.
//
// What a file and its settings decode to is part of a world's terrain, so it may never change. That
// holds for every guess and default in this folder too; tests/guide pins them.
#ifndef SERVER_GUIDE_GUIDE_H
#define SERVER_GUIDE_GUIDE_H

#include <jansson.h>

#include "base/problem.h"
#include "terrane.h"

typedef struct guide_file guide_file;

// `settings` is a recipe's "guide": an object, or just a file's name. A relative name is beside
// `recipe_path`, or in the working folder if that is NULL. Prints its progress, and what it
// assumed, on standard error. A problem starts with "guide" or with the map's name.
bool guide_load(const json_t *settings, const char *recipe_path, guide_file **out, problem *why);

const trn_guide *guide_of(const guide_file *file);

// A new object of kind, width, height, cell_m, west_m and north_m; NULL if memory ran out.
json_t *guide_describe(const guide_file *file);

void guide_free(guide_file *file); // NULL is allowed

#endif
