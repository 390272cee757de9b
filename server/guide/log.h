// What the user sees while a map loads: progress if it is large, and then what was assumed.
#ifndef SERVER_GUIDE_LOG_H
#define SERVER_GUIDE_LOG_H

#include <stdbool.h>
#include <stdio.h>

typedef enum load_stage { STAGE_DECODE, STAGE_CREATE } load_stage;

typedef struct guide_log {
    FILE *out; // NULL for silence
    char name[64];
    bool is_terminal, shows_progress;
    int percent; // the last one shown, or -1
    char notes[4096];
} guide_log;

void log_open(guide_log *log, FILE *out, const char *path);
void log_set_size(guide_log *log, size_t pixels);
void log_progress(guide_log *log, load_stage stage, double share);

// Keeps a line for log_close, which prints it only if the map did load.
void log_note(guide_log *log, const char *format, ...) __attribute__((format(printf, 2, 3)));
void log_close(guide_log *log, bool loaded);

#endif
