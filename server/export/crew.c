#include "export/crew.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "config/settings.h"

// An export visits each block once, so the cache need only hold the parents of a few rows of tiles.
enum { CACHE_BYTES = 64 << 20 };

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
static atomic_int caught_signal;

static void on_signal(int number) { atomic_store(&caught_signal, number); }

void interrupts_catch(void) {
    for (int i = 0; i < COUNT_OF(stop_signals); i++) {
        struct sigaction action;
        sigaction(stop_signals[i], NULL, &action);
        if (action.sa_handler == SIG_IGN) continue; // as under nohup
        action = (struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART};
        sigaction(stop_signals[i], &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN); // a file size limit is then an error like a full disk
}

bool not_interrupted(problem *why) {
    return atomic_load(&caught_signal) == 0 ||
           FAIL(why, PROBLEM_FAILED, "interrupted; nothing was written");
}

void interrupts_deliver(void) {
    const int number = atomic_load(&caught_signal);
    if (number == 0) return;
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

bool crew_open(crew *self, int threads, trn_simd simd, problem *why) {
    *self = (crew){.hands = calloc((size_t)threads, sizeof(hand)),
                   .shows_progress = isatty(STDERR_FILENO)};
    if (!self->hands) return fail_memory(why);
    self->count = threads;
    trn_cache_def def = trn_default_cache_def();
    def.budget_bytes = CACHE_BYTES;
    if (!core_ok(trn_cache_create(&def, &self->cache), why)) return false;
    for (int i = 0; i < threads; i++)
        if (!renderer_open(&self->hands[i].renderer, self->cache, simd, why)) return false;
    return true;
}

void crew_close(crew *self) {
    if (self->shows_progress && self->stage) (void)fputs("\r\033[K", stderr);
    for (int i = 0; i < self->count; i++) {
        renderer_close(&self->hands[i].renderer);
        buffer_free(&self->hands[i].output);
    }
    free(self->hands);
    trn_cache_destroy(self->cache);
    *self = (crew){0};
}

static void show_progress(crew *self) {
    const int percent = (int)(self->done * 100 / self->total);
    if (!self->shows_progress || percent == self->shown_percent) return;
    self->shown_percent = percent;
    (void)fprintf(stderr, "\r\033[K%s: %d%%", self->stage, percent);
}

void crew_begin_stage(crew *self, const char *stage, int64_t total) {
    self->stage = stage;
    self->done = 0;
    self->total = total;
    self->shown_percent = -1;
    show_progress(self);
}

// One call of crew_run. The lock guards all of it.
typedef struct shift {
    crew *crew;
    const jobs *list;
    pthread_mutex_t lock;
    pthread_cond_t turn;
    int hands_taken;
    int64_t started, delivered;
    bool failed;
    problem *why;
} shift;

// Called, and returns, with the lock held.
static bool run_unlocked(shift *self, job_step *step, int64_t index, hand *by) {
    problem why;
    pthread_mutex_unlock(&self->lock);
    const bool done = not_interrupted(&why) && step(self->list->context, index, by, &why);
    pthread_mutex_lock(&self->lock);
    if (!done && !self->failed) {
        self->failed = true;
        *self->why = why;
        pthread_cond_broadcast(&self->turn);
    }
    return !self->failed;
}

static bool deliver_in_turn(shift *self, int64_t index, hand *by) {
    while (self->delivered != index && !self->failed) pthread_cond_wait(&self->turn, &self->lock);
    if (self->failed || !run_unlocked(self, self->list->deliver, index, by)) return false;
    self->delivered++;
    pthread_cond_broadcast(&self->turn);
    return true;
}

static void *take_jobs(void *argument) {
    shift *self = argument;
    const jobs *list = self->list;
    pthread_mutex_lock(&self->lock);
    hand *by = &self->crew->hands[self->hands_taken++];
    while (!self->failed && self->started < list->count) {
        const int64_t index = self->started++;
        buffer_clear(&by->output);
        if (!run_unlocked(self, list->work, index, by) ||
            (list->deliver && !deliver_in_turn(self, index, by)))
            break;
        self->crew->done += list->counted;
        show_progress(self->crew);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

bool crew_run(crew *self, const jobs *list, problem *why) {
    shift work = {self, list, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .why = why};
    pthread_t threads[SETTING_MAX_THREADS];
    int helpers = 0;
    // The calling thread works too, so one that cannot be started costs only time.
    while (helpers + 1 < self->count && helpers + 1 < list->count &&
           pthread_create(&threads[helpers], NULL, take_jobs, &work) == 0)
        helpers++;
    take_jobs(&work);
    for (int i = 0; i < helpers; i++) pthread_join(threads[i], NULL);
    pthread_cond_destroy(&work.turn);
    pthread_mutex_destroy(&work.lock);
    return !work.failed;
}
