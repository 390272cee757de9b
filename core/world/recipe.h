// Recipes and light settings as the rest of the library reads them.
#ifndef TRN_RECIPE_H
#define TRN_RECIPE_H

#include "terrane.h"
#include "world/params.h"

enum { LIGHT_SUN_HEIGHT, LIGHT_SUN_AZIMUTH, LIGHT_CLOUD_COVER, LIGHT_CLOUD_POWER };

// TRN_ERROR_RANGE if a value was written past its limits without trn_recipe_set.
trn_error trn_read_params(const trn_recipe *recipe, params *out);

bool trn_light_is_valid(const trn_light *light);

#endif
