#include "paint/light.h"

static const trn_param LIGHT_TABLE[] = {
    [LIGHT_SUN_HEIGHT] = {"sun.height", "", "The sine of the sun's angle above the horizon", -1, 1,
                          0.8},
    [LIGHT_SUN_AZIMUTH] = {"sun.azimuth", "°", "The sun's bearing, clockwise from north", 0, 360,
                           315},
    [LIGHT_CLOUD_COVER] = {"cloud.cover", "", "How much of the sky is cloud", 0, 1, 0},
    [LIGHT_CLOUD_POWER] = {"cloud.power", "", "Exponent on cloud density: higher thins the edges",
                           0.25, 4, 1},
};

param_table trn_light_table(void) { return (param_table){LIGHT_TABLE, COUNT_OF(LIGHT_TABLE)}; }
