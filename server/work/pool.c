#include "work/pool.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/list.h"
#include "base/machine.h"

enum {
    WORKER_STACK_BYTES = 8 << 20, // stated, since some C libraries give threads very little
    KEPT_OUTPUT_BYTES = 4 << 20,  // a rare large mesh should not stay in every worker
};

// A client that half-closes after its request looks like one that left. It is still answered
// whenever a worker is free at once.
static const double abandon_after_s = 0.02;

typedef struct job {
    list_link link; // in `queued` or `running`
    uint64_t hash;
    double queued_s;
    waiter *waiters;
    problem why;
    bool abandoned;
    task work;
    task_key key;
} job;

// One thread's memory, kept from job to job.
typedef struct worker {
    renderer painter;
    buffer plain, gzipped;
} worker;

struct pool {
    pool_def def;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    list_link queued, running;
    bool stopping;
    pool_counters counters;
    int thread_count;
    pthread_t threads[];
};

// For a job that is in no list any more. A null `body` fails it with its `why`.
static void finish(pool *self, job *done, const cached_body *body) {
    for (waiter *client = done->waiters, *next = NULL; client; client = next) {
        next = client->next; // once woken it is no longer ours
        client->body = body;
        client->abandoned = done->abandoned;
        if (body && next) tile_cache_hold(self->def.replies, body); // the last takes the job's hold
        if (!body) client->why = done->why;
        client->wake(client);
    }
    free(done);
}

static void fail_all(pool *self, list_link *jobs) {
    for (list_link *link; (link = list_take_first(jobs));)
        finish(self, CONTAINER_OF(link, job, link), NULL);
}

static bool is_worth_doing(pool *self, job *queued, double now_s) {
    const double waited_s = now_s - queued->queued_s;
    if (waited_s < abandon_after_s) return true;
    waiter *present = queued->waiters;
    while (present && present->is_gone(present)) present = present->next;
    if (!present) {
        queued->abandoned = true;
        self->counters.abandoned++;
        return FAIL(&queued->why, PROBLEM_BUSY, "dropped, as the client closed its connection");
    }
    if (waited_s <= self->def.max_wait_s) return true;
    self->counters.expired++;
    return FAIL(&queued->why, PROBLEM_BUSY, "no worker was free for %g s; retry shortly",
                self->def.max_wait_s);
}

static bool make_plain(const task *work, worker *own, problem *why) {
    buffer_clear(&own->plain);
    return work->produce(&own->painter, work, &own->plain, why);
}

// Starts from the plain reply if the cache has it. One made here is not kept, as few clients would
// ask for it.
static bool make_gzipped(pool *self, job *current, worker *own) {
    const cached_body *held =
        tile_cache_get(self->def.replies, task_key_plain_bytes(&current->key));
    if (!held && !make_plain(&current->work, own, &current->why)) return false;
    const cached_body plain = held ? *held : (cached_body){own->plain.bytes, own->plain.size, 0};
    encoder *coder = &own->painter.encoder;
    buffer_clear(&own->gzipped);
    const bool made =
        coder->compressor->gzip(&coder->workspace, plain.bytes, plain.size, &own->gzipped);
    if (held) tile_cache_release(self->def.replies, held);
    return made || fail_memory(&current->why);
}

static const cached_body *produce(pool *self, job *current, worker *own) {
    problem *why = &current->why;
    renderer *painter = &own->painter;
    if (!painter->generator && !renderer_open(painter, self->def.blocks, self->def.simd, why))
        return NULL;
    const bool gzip = current->work.gzip;
    if (!(gzip ? make_gzipped(self, current, own) : make_plain(&current->work, own, why)))
        return NULL;
    const buffer *out = gzip ? &own->gzipped : &own->plain;
    const uint32_t crc = painter->encoder.compressor->crc32(out->bytes, out->size);
    const cached_body body = {out->bytes, out->size, hash_word(current->hash, crc)};
    return tile_cache_put(self->def.replies, task_key_bytes(&current->key), body, why);
}

// Returns NULL when the pool stops. A job that is `wanted` has been moved to `running`.
static job *take_job(pool *self, bool *wanted) {
    pthread_mutex_lock(&self->lock);
    while (list_is_empty(&self->queued) && !self->stopping)
        pthread_cond_wait(&self->changed, &self->lock);
    list_link *first = list_take_first(&self->queued);
    job *next = first ? CONTAINER_OF(first, job, link) : NULL;
    if (next) {
        self->counters.queued--;
        *wanted = is_worth_doing(self, next, clock_now_s());
        if (*wanted) list_append(&self->running, &next->link);
    }
    pthread_mutex_unlock(&self->lock);
    return next;
}

static const cached_body *run_job(pool *self, job *current, worker *own) {
    const double started_s = clock_now_s();
    self->counters.running++;
    histogram_add(&self->counters.wait, started_s - current->queued_s);
    const cached_body *body = produce(self, current, own);
    histogram_add(&self->counters.render, clock_now_s() - started_s);
    if (!body) self->counters.failed++;
    self->counters.running--;
    if (own->plain.capacity > KEPT_OUTPUT_BYTES) buffer_free(&own->plain);
    if (own->gzipped.capacity > KEPT_OUTPUT_BYTES) buffer_free(&own->gzipped);

    pthread_mutex_lock(&self->lock);
    list_remove(&current->link);
    pthread_mutex_unlock(&self->lock);
    return body;
}

static void *run_worker(void *context) {
    pool *self = context;
    worker own = {0};
    bool wanted = false;
    pthread_setname_np(pthread_self(), "render");
    for (job *current; (current = take_job(self, &wanted));)
        finish(self, current, wanted ? run_job(self, current, &own) : NULL);
    buffer_free(&own.plain);
    buffer_free(&own.gzipped);
    renderer_close(&own.painter);
    return NULL;
}

pool *pool_start(const pool_def *def, problem *why) {
    pool *self = calloc(1, sizeof *self + (size_t)def->threads * sizeof(pthread_t));
    if (!self) {
        fail_memory(why);
        return NULL;
    }
    self->def = *def;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->changed, NULL);
    list_init(&self->queued);
    list_init(&self->running);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, WORKER_STACK_BYTES);
    int error = 0;
    while (self->thread_count < def->threads && error == 0) {
        error = pthread_create(&self->threads[self->thread_count], &attributes, run_worker, self);
        if (error == 0) self->thread_count++;
    }
    pthread_attr_destroy(&attributes);
    if (error == 0) return self;
    problem_set(why, PROBLEM_FAILED, "cannot start %d threads: %s", def->threads, strerror(error));
    pool_destroy(self);
    return NULL;
}

static job *find_job(list_link *jobs, const task_key *key, uint64_t hash) {
    for (list_link *link = jobs->next; link != jobs; link = link->next) {
        job *other = CONTAINER_OF(link, job, link);
        if (other->hash == hash && other->key.count == key->count &&
            memcmp(other->key.words, key->words, task_key_bytes(key).size) == 0)
            return other;
    }
    return NULL;
}

static job *enqueue(pool *self, const task *work, const task_key *key, uint64_t hash,
                    problem *why) {
    if (self->stopping || self->counters.queued >= self->def.queue) {
        self->counters.refused++;
        problem_set(why, PROBLEM_BUSY, "the server is %s; retry shortly",
                    self->stopping ? "stopping" : "overloaded");
        return NULL;
    }
    job *added = malloc(sizeof *added);
    if (!added) {
        fail_memory(why);
        return NULL;
    }
    *added = (job){.hash = hash, .queued_s = clock_now_s(), .work = *work, .key = *key};
    list_append(&self->queued, &added->link);
    self->counters.queued++;
    return added;
}

bool pool_submit(pool *self, const task *work, const task_key *key, waiter *client) {
    const cache_key bytes = task_key_bytes(key);
    const uint64_t hash = hash_bytes(0, bytes.bytes, bytes.size);
    client->body = NULL;
    client->abandoned = false;

    pthread_mutex_lock(&self->lock);
    job *shared = find_job(&self->running, key, hash);
    if (!shared) shared = find_job(&self->queued, key, hash);
    if (shared) self->counters.joined++;
    // The job may have finished since the caller looked in the cache.
    if (!shared) client->body = tile_cache_get(self->def.replies, bytes);
    if (!shared && !client->body) shared = enqueue(self, work, key, hash, &client->why);
    if (shared) {
        client->park(client);
        client->next = shared->waiters;
        shared->waiters = client;
    }
    pthread_mutex_unlock(&self->lock);
    if (shared) pthread_cond_signal(&self->changed);
    return shared != NULL;
}

void pool_sweep(pool *self) {
    list_link dropped;
    list_init(&dropped);
    pthread_mutex_lock(&self->lock);
    const double now_s = clock_now_s();
    for (list_link *link = self->queued.next, *next = NULL; link != &self->queued; link = next) {
        next = link->next;
        job *queued = CONTAINER_OF(link, job, link);
        if (self->stopping)
            problem_set(&queued->why, PROBLEM_BUSY, "the server is stopping; retry shortly");
        else if (is_worth_doing(self, queued, now_s))
            continue;
        list_remove(link);
        list_append(&dropped, link);
        self->counters.queued--;
    }
    pthread_mutex_unlock(&self->lock);
    fail_all(self, &dropped);
}

void pool_stop(pool *self) {
    pthread_mutex_lock(&self->lock);
    self->stopping = true;
    pthread_mutex_unlock(&self->lock);
    pool_sweep(self);
    pthread_cond_broadcast(&self->changed);
    for (; self->thread_count > 0; self->thread_count--)
        pthread_join(self->threads[self->thread_count - 1], NULL);
}

void pool_destroy(pool *self) {
    if (!self) return;
    pool_stop(self);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

const pool_counters *pool_get_counters(const pool *self) { return &self->counters; }
