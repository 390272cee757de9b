// The radial profiles of volcanoes, lone mountains and craters.
#ifndef TRN_PROFILES_H
#define TRN_PROFILES_H

typedef enum profile_id {
    PROFILE_CONE,
    PROFILE_BROAD_CONE,
    PROFILE_CALDERA,
    PROFILE_MOUNTAIN,
    PROFILE_CRATER,
    PROFILE_COUNT,
} profile_id;

enum { PROFILE_STEPS = 256 };

// Heights are 1 at the rim and 0 at the foot, from the centre to the foot in PROFILE_STEPS steps.
typedef struct profile {
    float height[PROFILE_STEPS + 2];
    float rim;   // as a share of the radius; 0 where there is no hollow
    float floor; // the height of the hollow's floor
} profile;

typedef struct profiles {
    profile of[PROFILE_COUNT];
} profiles;

void trn_make_profiles(profiles *all);

#endif
