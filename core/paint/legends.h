// The colour scale that has no legend of its own.
#ifndef TRN_LEGENDS_H
#define TRN_LEGENDS_H

#include "terrane.h"

// The tints of dry land, which the relief picture blends with those of its legend.
trn_legend trn_arid_legend(void);

#endif
