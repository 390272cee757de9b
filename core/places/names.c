// Makes a place's name from its hash.
#include <stdio.h>

#include "base/exact.h"
#include "places/places.h"

#define PICK(words, hash) (words)[(hash) % (sizeof(words) / sizeof *(words))]

static const char *const FIRST[] = {"Al",  "Ar",  "Bel", "Bren", "Cal", "Cor", "Dar", "Dun",
                                    "El",  "Es",  "Fal", "Gal",  "Hal", "Hel", "Is",  "Kar",
                                    "Kel", "Lor", "Mal", "Mer",  "Nar", "Or",  "Pel", "Ran",
                                    "Sal", "Sor", "Tal", "Tor",  "Ul",  "Var"};
static const char *const MIDDLE[] = {"", "", "", "a", "e", "i", "o", "ave", "eri", "ithe", "u"};
static const char *const LAST[] = {"dan",  "del", "dra",  "gorn", "lin", "lis", "mar",
                                   "mere", "mon", "na",   "neth", "ria", "ros", "sa",
                                   "sen",  "ta",  "thor", "va",   "vik", "wen"};

// The words before and after the name.
static const char *const TITLES[TRN_ALL_PLACE_KIND_COUNT][2][2] = {
    [TRN_PLACE_PEAK] = {{"Mount ", ""}, {"", " Peak"}},
    [TRN_PLACE_VOLCANO] = {{"", " Volcano"}, {"Mount ", ""}},
    [TRN_PLACE_CRATER] = {{"", " Crater"}, {"", " Ring"}},
    [TRN_PLACE_PILLARS] = {{"", " Towers"}, {"Pillars of ", ""}},
    [TRN_PLACE_LAKE] = {{"Lake ", ""}, {"", " Water"}},
    [TRN_PLACE_RIVER_MOUTH] = {{"Mouth of the ", ""}, {"", " Estuary"}},
    [TRN_PLACE_RIFT] = {{"", " Rift"}, {"Great ", " Rift"}},
    [TRN_PLACE_DUNES] = {{"", " Sands"}, {"Erg ", ""}},
    [TRN_PLACE_SCENIC] = {{"", " Vale"}, {"", " Prospect"}},
    [TRN_PLACE_CANYON] = {{"", " Canyon"}, {"", " Gorge"}},
    [TRN_PLACE_GLACIER] = {{"", " Glacier"}, {"", " Icefall"}},
    [TRN_PLACE_DELTA] = {{"", " Delta"}, {"Mouths of the ", ""}},
    [TRN_PLACE_WATERFALL] = {{"", " Falls"}, {"", " Force"}},
};

void trn_name_place(trn_place *place, uint64_t hash) {
    hash = hash_with(hash, place->kind);
    const char *const *title = TITLES[place->kind][hash >> 62 == 0];
    snprintf(place->name, sizeof place->name, "%s%s%s%s%s", title[0], PICK(FIRST, hash & 0xFFFF),
             PICK(MIDDLE, hash >> 16 & 0xFFFF), PICK(LAST, hash >> 32 & 0xFFFF), title[1]);
}
