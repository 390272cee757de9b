#include "http/overflow.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/text.h"
#include "http/headers.h"

enum { READ_BYTES = 32 << 10 };

// A request follows its handshake at once, unless a packet is lost.
static const double patience_s = 0.5;

// Returns whether there is no more to wait for. The headers are read to their end, since closing
// over unread bytes would reset the connection, and lose the reply with it.
static bool read_request(latecomer *client) {
    char bytes[READ_BYTES];
    const ssize_t size = recv(client->socket, bytes, sizeof bytes, 0);
    if (size <= 0) return size == 0 || (errno != EAGAIN && errno != EINTR);
    for (ssize_t i = 0; i < size && client->line_ends < 2; i++) {
        if (client->kept_bytes < OVERFLOW_LINE_BYTES)
            client->start[client->kept_bytes++] = bytes[i];
        if (bytes[i] != '\r') client->line_ends = bytes[i] == '\n' ? client->line_ends + 1 : 0;
    }
    return client->line_ends == 2;
}

static void choose_reply(service *served, const request *asked, reply *out) {
    if (text_is(asked->method, "OPTIONS") || routes_is_health(served, asked->target)) {
        task unused;
        routes_answer(served, asked, out, &unused);
        return;
    }
    problem why;
    problem_set(&why, PROBLEM_BUSY, "too many connections; retry shortly");
    *out = (reply){.route = ROUTE_NONE};
    reply_with_problem(out, &why);
    served->metrics.turned_away++;
}

static void answer_and_close(service *served, latecomer *client) {
    char *rest = client->start;
    request asked = {.method = strsep(&rest, " ")};
    const char *target = strsep(&rest, " ");
    asked.target = rest ? target : ""; // one that was cut short is not taken for another
    reply answer;
    choose_reply(served, &asked, &answer);

    buffer text = {0};
    if (response_write(served->settings, &answer, !text_is(asked.method, "HEAD"), &text))
        (void)!send(client->socket, text.bytes, text.size, MSG_NOSIGNAL);
    buffer_free(&text);
    buffer_free(&answer.owned);
    close(client->socket);
}

void overflow_add(overflow *self, int socket, double now_s) {
    latecomer added = {.socket = socket, .deadline_s = now_s + patience_s};
    if (read_request(&added)) {
        answer_and_close(self->service, &added);
        return;
    }
    if (self->count == OVERFLOW_SEATS) {
        read_request(&self->waiting[0]);
        answer_and_close(self->service, &self->waiting[0]);
        self->count--;
        memmove(self->waiting, self->waiting + 1, (size_t)self->count * sizeof added);
    }
    self->waiting[self->count++] = added;
}

int overflow_watch(const overflow *self, struct pollfd *watched) {
    for (int i = 0; i < self->count; i++)
        watched[i] = (struct pollfd){.fd = self->waiting[i].socket, .events = POLLIN};
    return self->count;
}

void overflow_tend(overflow *self, double now_s) {
    int kept = 0;
    for (int i = 0; i < self->count; i++) {
        latecomer *client = &self->waiting[i];
        if (read_request(client) || now_s >= client->deadline_s)
            answer_and_close(self->service, client);
        else if (kept++ != i)
            self->waiting[kept - 1] = *client;
    }
    self->count = kept;
}
