// Connections beyond the limit, on socket pairs and a clock that the tests move.
#include "support.h"

#include <sys/socket.h>
#include <unistd.h>

#include "http/overflow.h"

static const double much_later_s = 100;
static settings values;
static overflow room;

static void say(int client, const char *text) {
    assert_int_equal(send(client, text, strlen(text), 0), strlen(text));
}

static int arrive(const char *text) {
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    say(ends[0], text);
    overflow_add(&room, ends[1], 0);
    return ends[0];
}

static bool is_answered(int client) {
    char byte;
    return recv(client, &byte, 1, MSG_PEEK) == 1;
}

static void expect(int client, const char *words) {
    char text[1024] = "";
    assert_true(recv(client, text, sizeof text - 1, 0) > 0);
    assert_contains(text, words);
    assert_int_equal(recv(client, text, 1, 0), 0); // closed, and not reset
    close(client);
}

TEST(a_probe_that_comes_in_pieces_is_waited_for) {
    const int silent = arrive(""), probe = arrive("");
    const char *pieces[] = {"GET /hea", "lth HTTP/1.1\r\nHost: a\r", "\n\r", "\n"};
    for (int i = 0; i < COUNT_OF(pieces); i++) {
        assert_false(is_answered(probe));
        say(probe, pieces[i]);
        overflow_tend(&room, 0);
    }
    expect(probe, "HTTP/1.1 200 OK");
    assert_false(is_answered(silent));
    overflow_tend(&room, much_later_s);
    expect(silent, "HTTP/1.1 503");
}

TEST(silent_clients_cannot_keep_a_probe_out) {
    int silent[OVERFLOW_SEATS];
    for (int i = 0; i < OVERFLOW_SEATS; i++) silent[i] = arrive("");
    const int probe = arrive("");
    assert_true(is_answered(silent[0]));
    assert_false(is_answered(silent[1]));
    say(probe, "GET /health HTTP/1.0\n\n");
    overflow_tend(&room, much_later_s);
    expect(probe, "HTTP/1.1 200 OK");
    for (int i = 0; i < OVERFLOW_SEATS; i++) expect(silent[i], "too many connections");
    assert_int_equal(room.count, 0);
}

TEST(nothing_else_passes_for_a_probe) {
    char long_line[3 * OVERFLOW_LINE_BYTES];
    (void)snprintf(long_line, sizeof long_line, "GET /%0*d HTTP/1.1\r\n\r\n",
                   2 * OVERFLOW_LINE_BYTES, 0);
    const char *others[] = {"GET /healthy HTTP/1.1\r\n\r\n",
                            "GET /metrics HTTP/1.1\r\n\r\n",
                            "GET /%00 HTTP/1.1\r\n\r\n",
                            "\xff\r\n\r\n",
                            "\n\n",
                            long_line};
    for (int i = 0; i < COUNT_OF(others); i++) expect(arrive(others[i]), "HTTP/1.1 503");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_probe_that_comes_in_pieces_is_waited_for),
        cmocka_unit_test(silent_clients_cannot_keep_a_probe_out),
        cmocka_unit_test(nothing_else_passes_for_a_probe),
    };
    problem why;
    values = settings_defaults();
    values.threads = 1;
    room.service = present(service_create(&values, &why));
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    service_destroy(room.service);
    return failed;
}
