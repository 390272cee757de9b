// Edition 2. docs/terrain.md tells how it works; each folder here uses only those before it:
//
//     world -> maps -> chart -> provinces -> pyramid -> draw, places
#ifndef TRN_EDITION2_H
#define TRN_EDITION2_H

#include "surface/edition.h"

extern const edition trn_edition2;

// Adds a terrain's guide and sketch to an identity.
void trn_v2_identify_maps(const trn_terrain *terrain, uint64_t identity[2]);

// As trn_guide_create, with checked arguments. A guide is destroyed in the same way after an error.
trn_error trn_v2_make_guide(const trn_guide_def *def, trn_guide **guide);
void trn_v2_destroy_guide(trn_guide *guide);
size_t trn_v2_guide_bytes(const trn_guide *guide);

#endif
