// The pool's rules, with a task that finishes only when the test lets it.
#include "support.h"

#include <pthread.h>
#include <semaphore.h>

#include "base/list.h"
#include "base/machine.h"
#include "work/pool.h"

enum { QUEUE = 2, FAILING_TASK = 99 };

// Longer than the pool lets a job wait before it asks whether the client is still there.
static const double a_while_s = 0.03;

typedef struct client {
    waiter waiter;
    sem_t woken;
    _Atomic bool gone;
} client;

static sem_t started, may_finish;
static _Atomic int produced;
static tile_cache *replies;
static pool *workers;

static bool produce(renderer *painter, const task *self, buffer *out, problem *why) {
    (void)painter;
    sem_post(&started);
    sem_wait(&may_finish);
    produced++;
    if (self->spot.limit == FAILING_TASK) return fail_memory(why);
    return buffer_printf(out, "%d", self->spot.limit);
}

static void park(waiter *self) { (void)self; }
static bool is_gone(waiter *self) { return CONTAINER_OF(self, client, waiter)->gone; }
static void wake(waiter *self) { sem_post(&CONTAINER_OF(self, client, waiter)->woken); }

static void start(double max_wait_s) {
    problem why;
    sem_init(&started, 0, 0);
    sem_init(&may_finish, 0, 0);
    produced = 0;
    replies = tile_cache_create(1 << 20, 0);
    const pool_def def = {
        .threads = 1, .queue = QUEUE, .max_wait_s = max_wait_s, .replies = replies};
    workers = present(pool_start(&def, &why));
}

static void stop(void) {
    pool_destroy(workers);
    tile_cache_destroy(replies);
}

static bool submit(client *who, int id) {
    *who = (client){.waiter = {.park = park, .is_gone = is_gone, .wake = wake}};
    sem_init(&who->woken, 0, 0);
    const task work = {.produce = produce, .spot.limit = id};
    const task_key key = {1, {(uint64_t)id}};
    return pool_submit(workers, &work, &key, &who->waiter);
}

static void occupy_worker(client *who, int id) {
    assert_true(submit(who, id));
    sem_wait(&started);
}

static void expect_body(client *who, char digit) {
    sem_wait(&who->woken);
    const cached_body *body = present(who->waiter.body);
    assert_int_equal(body->bytes[0], digit);
    tile_cache_release(replies, body);
}

static void expect_refusal(client *who, const char *words) {
    sem_wait(&who->woken);
    assert_null(who->waiter.body);
    assert_int_equal(who->waiter.why.kind, PROBLEM_BUSY);
    assert_contains(who->waiter.why.message, words);
}

static void let_finish(int tasks) {
    while (tasks-- > 0) sem_post(&may_finish);
}

TEST(simultaneous_requests_share_one_render) {
    client clients[7];
    start(100);
    occupy_worker(&clients[0], 1);
    for (int i = 1; i < 6; i++) assert_true(submit(&clients[i], 1 + i % 2));
    let_finish(2);
    for (int i = 0; i < 6; i++) expect_body(&clients[i], (char)('1' + i % 2));
    assert_false(submit(&clients[6], 1));
    tile_cache_release(replies, present(clients[6].waiter.body));
    assert_int_equal(produced, 2);
    stop();
}

TEST(a_full_queue_refuses_new_work_but_not_shared_work) {
    client running, first, second, refused, joined;
    start(100);
    occupy_worker(&running, 1);
    assert_true(submit(&first, 2) && submit(&second, 3));
    assert_false(submit(&refused, 4));
    assert_null(refused.waiter.body);
    assert_contains(refused.waiter.why.message, "overloaded");
    assert_true(submit(&joined, 3));
    let_finish(3);
    expect_body(&running, '1');
    expect_body(&first, '2');
    expect_body(&second, '3');
    expect_body(&joined, '3');
    stop();
}

TEST(work_is_dropped_only_when_all_its_clients_have_gone) {
    for (int swept = 0; swept <= 1; swept++) {
        client running, left, left_too, stayed;
        start(100);
        occupy_worker(&running, 1);
        assert_true(submit(&left, 2) && submit(&stayed, 3) && submit(&left_too, 3));
        left.gone = left_too.gone = true;
        clock_sleep_s(a_while_s);
        if (swept) pool_sweep(workers);
        assert_int_equal(pool_get_counters(workers)->queued, 2 - swept);
        let_finish(2);
        expect_body(&running, '1');
        expect_refusal(&left, "client");
        assert_true(left.waiter.abandoned);
        expect_body(&stayed, '3');
        expect_body(&left_too, '3');
        assert_int_equal(produced, 2);
        stop();
    }
}

TEST(work_that_waits_too_long_is_refused) {
    client running, late;
    start(0.5);
    occupy_worker(&running, 1);
    assert_true(submit(&late, 2));
    clock_sleep_s(0.5 + a_while_s);
    pool_sweep(workers);
    expect_refusal(&late, "no worker was free");
    let_finish(1);
    expect_body(&running, '1');
    stop();
}

TEST(a_failure_reaches_every_waiter_and_is_not_kept) {
    client first, second;
    start(100);
    for (int attempt = 1; attempt <= 2; attempt++) {
        occupy_worker(&first, FAILING_TASK);
        assert_true(submit(&second, FAILING_TASK));
        let_finish(1);
        expect_refusal(&first, "out of memory");
        expect_refusal(&second, "out of memory");
        assert_int_equal(produced, attempt);
    }
    stop();
}

static void *stop_pool(void *unused) {
    pool_stop(workers);
    return unused;
}

TEST(stopping_finishes_what_runs_and_refuses_the_rest) {
    client running, queued, late;
    pthread_t stopper;
    start(100);
    occupy_worker(&running, 1);
    assert_true(submit(&queued, 2));
    pthread_create(&stopper, NULL, stop_pool, NULL);
    expect_refusal(&queued, "stopping");
    assert_false(submit(&late, 3));
    assert_contains(late.waiter.why.message, "stopping");
    let_finish(1);
    expect_body(&running, '1');
    pthread_join(stopper, NULL);
    stop();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simultaneous_requests_share_one_render),
        cmocka_unit_test(a_full_queue_refuses_new_work_but_not_shared_work),
        cmocka_unit_test(work_is_dropped_only_when_all_its_clients_have_gone),
        cmocka_unit_test(work_that_waits_too_long_is_refused),
        cmocka_unit_test(a_failure_reaches_every_waiter_and_is_not_kept),
        cmocka_unit_test(stopping_finishes_what_runs_and_refuses_the_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
