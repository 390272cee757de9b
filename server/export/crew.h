// The threads of an export, its progress, and its stopping on a signal.
#ifndef SERVER_EXPORT_CREW_H
#define SERVER_EXPORT_CREW_H

#include "export/clamping.h"
#include "tile/renderer.h"

// One thread's tools. `output` carries a job's result from `work` to `deliver`.
typedef struct hand {
    renderer renderer;
    buffer output;
    clamping clamped; // of all that it has rendered
} hand;

typedef struct crew {
    trn_cache *cache;
    hand *hands;
    int count;
    bool shows_progress;
    const char *stage;
    int64_t done, total; // steps of the stage
    int shown_percent;
} crew;

typedef bool job_step(void *context, int64_t index, hand *by, problem *why);

typedef struct jobs {
    int64_t count;
    job_step *work;    // on any thread, in any order
    job_step *deliver; // after `work` on the same thread, one at a time and in order; may be NULL
    void *context;
    bool counted; // each is a step of the stage
} jobs;

// Close it even if this fails.
bool crew_open(crew *self, int threads, trn_simd simd, problem *why);
void crew_close(crew *self);

// Names the work that the next `total` counted jobs do, on a terminal.
void crew_begin_stage(crew *self, const char *stage, int64_t total);

// Stops early at the first failure, or at a signal.
bool crew_run(crew *self, const jobs *list, problem *why);

// From the first call on, SIGINT, SIGTERM and SIGHUP make crew_run and not_interrupted fail, so
// that the export can tidy up. The last call then dies of that signal, as the shell expects.
void interrupts_catch(void);
bool not_interrupted(problem *why);
void interrupts_deliver(void);

#endif
