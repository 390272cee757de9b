#include "http/access_log.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "base/machine.h"
#include "base/text.h"

enum { MAX_PENDING_BYTES = 1 << 20, MAX_TARGET_BYTES = 2048, MAX_FIELD_BYTES = 128 };

// Lines gather for this long, so that a busy server writes them in a few large pieces.
static const double batch_s = 0.02;

struct access_log {
    log_format form;
    pthread_t writer;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    buffer pending;
    bool stopping;
};

static void append_escaped(buffer *out, const char *text, size_t max_bytes) {
    const size_t bytes = strnlen(text, max_bytes);
    char *end = (char *)buffer_reserve(out, 3 * bytes + 1);
    if (!end) return;
    for (size_t i = 0; i < bytes; i++) {
        const unsigned char byte = (unsigned char)text[i];
        if (byte > ' ' && byte < 0x7F && byte != '"' && byte != '\\')
            *end++ = (char)byte;
        else
            end += snprintf(end, sizeof "%00", "%%%02X", byte);
    }
    out->size = (size_t)(end - (char *)out->bytes);
}

static bool is_credential(const char *key, size_t bytes) {
    static const char *const signs[] = {"token", "key", "secret", "signature", "password", "auth"};
    char name[MAX_FIELD_BYTES];
    (void)snprintf(name, sizeof name, "%.*s", (int)bytes, key);
    for (int i = 0; i < COUNT_OF(signs); i++)
        if (strcasestr(name, signs[i])) return true;
    return false;
}

static void append_target(buffer *out, const char *target) {
    char kept[MAX_TARGET_BYTES + 1];
    (void)snprintf(kept, sizeof kept, "%s", target);
    const char *next = kept + strcspn(kept, "?");
    append_escaped(out, kept, (size_t)(next - kept));
    while (*next) { // at the '?' or '&' before a pair
        const size_t pair_bytes = 1 + strcspn(next + 1, "&");
        const size_t key_bytes = 1 + strcspn(next + 1, "=&");
        const bool hidden = key_bytes < pair_bytes && is_credential(next, key_bytes);
        append_escaped(out, next, hidden ? key_bytes : pair_bytes);
        if (hidden) buffer_append_text(out, "=hidden");
        next += pair_bytes;
    }
}

static void append_time(buffer *out) {
    struct timespec now;
    struct tm at;
    clock_gettime(CLOCK_REALTIME, &now);
    gmtime_r(&now.tv_sec, &at);
    buffer_printf(out, "%04d-%02d-%02dT%02d:%02d:%02d.%03ldZ", at.tm_year + 1900, at.tm_mon + 1,
                  at.tm_mday, at.tm_hour, at.tm_min, at.tm_sec, now.tv_nsec / 1000000);
}

static void append_json_member(buffer *out, const char *key, const char *value) {
    if (!value) return;
    buffer_printf(out, ",\"%s\":\"", key);
    append_escaped(out, value, MAX_FIELD_BYTES);
    buffer_append_text(out, "\"");
}

static void append_json(buffer *out, const log_record *record) {
    buffer_append_text(out, "{\"time\":\"");
    append_time(out);
    buffer_append_text(out, "\"");
    append_json_member(out, "client", record->client);
    append_json_member(out, "forwarded_for", record->forwarded_for);
    append_json_member(out, "method", record->method);
    buffer_append_text(out, ",\"url\":\"");
    append_target(out, record->target);
    buffer_printf(out, "\",\"status\":%d,\"bytes\":%zu,\"duration_ms\":%.3f", record->status,
                  record->bytes, record->duration_s * 1e3);
    append_json_member(out, "cache", record->cache);
    buffer_append_text(out, "}\n");
}

static void append_column(buffer *out, const char *value) {
    buffer_append_text(out, " ");
    append_escaped(out, value && *value ? value : "-", MAX_FIELD_BYTES);
}

static void append_columns(buffer *out, const log_record *record) {
    append_time(out);
    append_column(out, record->client);
    append_column(out, record->method);
    buffer_append_text(out, " ");
    append_target(out, *record->target ? record->target : "-");
    buffer_printf(out, " %d %zu %.3fms", record->status, record->bytes, record->duration_s * 1e3);
    append_column(out, record->cache);
    append_column(out, record->forwarded_for);
    buffer_append_text(out, "\n");
}

void log_format_line(log_format form, const log_record *record, buffer *out) {
    (form == LOG_JSON ? append_json : append_columns)(out, record);
}

bool access_log_add(access_log *self, const log_record *record) {
    pthread_mutex_lock(&self->lock);
    const size_t before = self->pending.size;
    if (before < MAX_PENDING_BYTES) log_format_line(self->form, record, &self->pending);
    if (self->pending.failed) { // half a line is worse than none
        self->pending.size = before;
        self->pending.failed = false;
    }
    const bool added = self->pending.size > before;
    pthread_mutex_unlock(&self->lock);
    if (before == 0) pthread_cond_signal(&self->changed);
    return added;
}

static void write_lines(const buffer *lines) {
    for (size_t done = 0; done < lines->size;) {
        const ssize_t written = write(STDOUT_FILENO, lines->bytes + done, lines->size - done);
        if (written > 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return;
    }
}

static void *run_writer(void *context) {
    access_log *self = context;
    buffer lines = {0};
    pthread_setname_np(pthread_self(), "access-log");
    for (bool last = false; !last;) {
        pthread_mutex_lock(&self->lock);
        while (self->pending.size == 0 && !self->stopping)
            pthread_cond_wait(&self->changed, &self->lock);
        const buffer emptied = lines;
        lines = self->pending;
        self->pending = emptied;
        last = self->stopping;
        pthread_mutex_unlock(&self->lock);
        write_lines(&lines);
        buffer_clear(&lines);
        if (!last) clock_sleep_s(batch_s);
    }
    buffer_free(&lines);
    return NULL;
}

access_log *access_log_start(log_format form, problem *why) {
    access_log *self = malloc(sizeof *self);
    if (self) {
        *self = (access_log){
            .form = form, .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
        if (pthread_create(&self->writer, NULL, run_writer, self) == 0) return self;
    }
    free(self);
    problem_set(why, PROBLEM_FAILED, "cannot start the access log's thread");
    return NULL;
}

void access_log_stop(access_log *self) {
    if (!self) return;
    pthread_mutex_lock(&self->lock);
    self->stopping = true;
    pthread_mutex_unlock(&self->lock);
    pthread_cond_signal(&self->changed);
    pthread_join(self->writer, NULL);
    buffer_free(&self->pending);
    free(self);
}
