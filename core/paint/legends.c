// The colour scales. Painters sample these, so a legend is what its picture shows.
#include "paint/legends.h"

#define LEGEND(unit, stops) ((trn_legend){unit, stops, (int)(sizeof(stops) / sizeof((stops)[0]))})

static const trn_color_stop RELIEF[] = {
    {-9000, {52, 92, 148}},   {-6000, {84, 134, 186}}, {-4000, {112, 162, 206}},
    {-2000, {140, 186, 220}}, {-200, {168, 208, 232}}, {-1, {190, 224, 240}},
    {0, {112, 166, 130}},     {30, {134, 180, 132}},   {120, {164, 196, 138}},
    {260, {192, 208, 148}},   {460, {214, 216, 160}},  {800, {226, 214, 162}},
    {1400, {218, 194, 148}},  {2200, {200, 170, 136}}, {3200, {184, 158, 140}},
    {4500, {190, 178, 174}},  {6500, {232, 228, 230}},
};

static const trn_color_stop ARID[] = {
    {0, {196, 200, 160}},    {120, {218, 212, 168}},  {300, {232, 220, 174}},
    {800, {230, 208, 164}},  {1400, {218, 192, 150}}, {2200, {202, 170, 136}},
    {3200, {186, 154, 130}}, {4500, {192, 176, 168}}, {6500, {232, 228, 230}},
};

static const trn_color_stop WATER[] = {
    {0, {245, 243, 236}}, {0.1f, {190, 226, 240}}, {3, {130, 196, 230}},
    {30, {80, 156, 212}}, {300, {46, 108, 180}},   {10000, {12, 32, 88}},
};

static const trn_color_stop UPLIFT[] = {
    {-1, {36, 72, 148}},       {-0.333f, {146, 186, 218}}, {0, {244, 242, 236}},
    {0.333f, {238, 186, 128}}, {1, {140, 36, 30}},
};

static const trn_color_stop MOISTURE[] = {
    {0, {160, 100, 44}},     {0.2f, {222, 190, 124}}, {0.4f, {238, 234, 190}},
    {0.6f, {140, 204, 170}}, {0.8f, {54, 146, 158}},  {1, {20, 76, 128}},
};

static const trn_color_stop TEMPERATURE[] = {
    {-40, {52, 40, 120}},  {-20, {70, 120, 190}}, {-5, {170, 210, 230}}, {0, {238, 244, 240}},
    {10, {250, 228, 150}}, {20, {244, 156, 84}},  {35, {164, 24, 40}},
};

trn_legend trn_arid_legend(void) { return LEGEND("m", ARID); }

trn_legend trn_picture_legend(trn_picture picture) {
    switch (picture) {
    case TRN_PICTURE_RELIEF: return LEGEND("m", RELIEF);
    case TRN_PICTURE_WATER: return LEGEND("m", WATER);
    case TRN_PICTURE_UPLIFT: return LEGEND("", UPLIFT);
    case TRN_PICTURE_MOISTURE: return LEGEND("", MOISTURE);
    case TRN_PICTURE_TEMPERATURE: return LEGEND("°C", TEMPERATURE);
    default: return (trn_legend){"", NULL, 0};
    }
}
