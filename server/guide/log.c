#include "guide/log.h"

#include <stdarg.h>
#include <unistd.h>

#include "base/text.h"

enum {
    PROGRESS_FROM_PIXELS = 1 << 21,
    DECODE_PERCENT = 25, // of the whole load
    PLAIN_STEP_PERCENT = 25,
    NOTE_BYTES = 400,
};

void log_open(guide_log *log, FILE *out, const char *path) {
    *log = (guide_log){.out = out, .is_terminal = out && isatty(fileno(out)), .percent = -1};
    (void)snprintf(log->name, sizeof log->name, "%s", text_file_name(path));
    text_make_printable(log->name);
}

void log_set_size(guide_log *log, size_t pixels) {
    log->shows_progress = log->out && pixels >= PROGRESS_FROM_PIXELS;
    log_progress(log, STAGE_DECODE, 0);
}

void log_progress(guide_log *log, load_stage stage, double share) {
    if (!log->shows_progress) return;
    int percent = stage == STAGE_DECODE ? (int)(share * DECODE_PERCENT)
                                        : DECODE_PERCENT + (int)(share * (100 - DECODE_PERCENT));
    if (!log->is_terminal) percent -= percent % PLAIN_STEP_PERCENT;
    if (percent <= log->percent) return;
    log->percent = percent;
    (void)fprintf(log->out, log->is_terminal ? "\r%s: loading, %d%%" : "%s: loading, %d%%\n",
                  log->name, percent);
}

void log_note(guide_log *log, const char *format, ...) {
    char note[NOTE_BYTES];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(note, sizeof note, format, values);
    va_end(values);
    const size_t used = strlen(log->notes);
    (void)snprintf(log->notes + used, sizeof log->notes - used, "%s: %s\n", log->name, note);
}

void log_close(guide_log *log, bool loaded) {
    if (!log->out) return;
    if (loaded) log_progress(log, STAGE_CREATE, 1);
    if (log->is_terminal && log->percent >= 0) (void)fputc('\n', log->out);
    if (loaded) (void)fputs(log->notes, log->out);
}
