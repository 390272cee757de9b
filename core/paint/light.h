// The settings of the sun and the clouds.
#ifndef TRN_LIGHT_H
#define TRN_LIGHT_H

#include "base/parameters.h"

enum { LIGHT_SUN_HEIGHT, LIGHT_SUN_AZIMUTH, LIGHT_CLOUD_COVER, LIGHT_CLOUD_POWER };

param_table trn_light_table(void);

#endif
