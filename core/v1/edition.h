// Edition 1. It is frozen: no height, water depth, biome or climate of it ever changes by a bit.
#ifndef TRN_EDITION1_H
#define TRN_EDITION1_H

#include "surface/edition.h"

extern const edition trn_edition1;

#endif
