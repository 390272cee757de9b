// The render workers and their bounded queue. Any thread may submit.
//
// Requests for a task that is queued or running wait for that one job, so it is done once.
#ifndef SERVER_WORK_POOL_H
#define SERVER_WORK_POOL_H

#include "base/histogram.h"
#include "work/task.h"

typedef struct pool pool;
typedef struct waiter waiter;

// One request's place in a job. Its owner sets the functions.
struct waiter {
    void (*park)(waiter *self);    // called by pool_submit, before any worker can see the waiter
    bool (*is_gone)(waiter *self); // whether the client has left; called while it is parked
    void (*wake)(waiter *self);    // called once, from any thread, with the outcome set

    const cached_body *body; // the outcome: held for the waiter, or NULL and `why`
    problem why;
    bool abandoned; // the job was dropped since all of its clients had left
    waiter *next;
};

typedef struct pool_def {
    int threads, queue;
    double max_wait_s; // a job that has been queued for longer fails
    trn_simd simd;
    trn_cache *blocks;
    tile_cache *replies;
} pool_def;

typedef struct pool_counters {
    _Atomic int queued, running;
    _Atomic uint64_t joined, refused, abandoned, expired, failed;
    histogram wait, render;
} pool_counters;

pool *pool_start(const pool_def *def, problem *why);

// True if the waiter was parked, and will be woken. Otherwise its outcome is already set.
bool pool_submit(pool *self, const task *work, const task_key *key, waiter *client);

// Drops the queued jobs that nobody waits for, or that have waited too long. Call it often.
void pool_sweep(pool *self);

// Fails the queued jobs and all later ones, and waits for those that are running.
void pool_stop(pool *self);
void pool_destroy(pool *self); // stops it if need be; NULL is allowed

const pool_counters *pool_get_counters(const pool *self);

#endif
