// The editions of the terrain as the program offers them. All that differs between them, apart
// from what the library describes, is a column of one table.
#ifndef SERVER_CONFIG_EDITIONS_H
#define SERVER_CONFIG_EDITIONS_H

#include "base/text.h"

typedef struct edition {
    int number;
    const char *prefix;             // of its routes, such as "v2"
    const char *id_suffix;          // of its names in /openapi.json
    const char *parameters_command; // that lists its parameters
    bool is_strict;                 // refuses near misses of keys, and seeds that end in spaces
    bool takes_maps;                // guides and sketches
    bool has_start;
    bool has_provinces;
} edition;

enum { EDITION_COUNT = TRN_LATEST_EDITION };

extern const edition edition_table[EDITION_COUNT]; // oldest first

// What is meant where none is named, as that is what the first release had.
static inline const edition *edition_default(void) { return &edition_table[0]; }
static inline const edition *edition_latest(void) { return &edition_table[EDITION_COUNT - 1]; }

const edition *edition_for_prefix(const char *segment); // NULL if there is none

// Reads an edition's number. `what` is the name by which the user gave it.
const edition *edition_parse(const char *what, const char *text, problem *why);

// A table of parameters, which gives NULL past its end.
typedef const trn_param *param_source(const edition *which, int index);
param_source recipe_param, light_param;

const trn_param *param_find(param_source *param_at, const edition *which, const char *name);
void param_offer_all(param_source *param_at, const edition *which, name_hint *hint);

#endif
