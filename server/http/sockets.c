#include "server/http/sockets.h"

#include "base/stopwatch.h"

#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LINGER_SECONDS = 10,
    LINGER_SILENCE_MILLISECONDS = 1000,
};

static int bound_port(int listener) {
    struct sockaddr_in6 address = {0}; // the port lies at the same place in both families
    socklen_t size = sizeof address;
    getsockname(listener, (struct sockaddr *)&address, &size);
    return ntohs(address.sin6_port);
}

int socket_listen(const char *address, int *port, Error *error) {
    char service[8];
    snprintf(service, sizeof service, "%d", *port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_PASSIVE};
    struct addrinfo *found = NULL;
    int code = getaddrinfo(address, service, &hints, &found);
    if (code != 0) {
        error_set(error, ERROR_INVALID, "cannot listen on \"%s\": %s", address, gai_strerror(code));
        return -1;
    }
    // SO_REUSEADDR allows a quick restart. SO_REUSEPORT would let two servers share the port.
    int on = 1;
    int listener = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    bool ok =
        listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(listener, found->ai_addr, found->ai_addrlen) == 0 && listen(listener, SOMAXCONN) == 0;
    if (ok) {
        *port = bound_port(listener);
    } else {
        error_from_errno(error, "cannot listen on %s, port %d", address, *port);
        if (listener >= 0) {
            close(listener);
        }
    }
    freeaddrinfo(found);
    return ok ? listener : -1;
}

void socket_address_text(const struct sockaddr *address, char text[INET6_ADDRSTRLEN]) {
    const void *bytes = address->sa_family == AF_INET6
                            ? (const void *)&((const struct sockaddr_in6 *)address)->sin6_addr
                            : (const void *)&((const struct sockaddr_in *)address)->sin_addr;
    if (!inet_ntop(address->sa_family, bytes, text, INET6_ADDRSTRLEN)) {
        snprintf(text, INET6_ADDRSTRLEN, "-");
    }
}

void socket_forwarded_address(const char *header, char text[INET6_ADDRSTRLEN]) {
    const char *comma = strrchr(header, ',');
    const char *last = comma ? comma + 1 : header;
    last += strspn(last, " \t");
    int family = strchr(last, ':') ? AF_INET6 : AF_INET;
    struct in6_addr bytes;
    if (inet_pton(family, last, &bytes) != 1 ||
        !inet_ntop(family, &bytes, text, INET6_ADDRSTRLEN)) {
        text[0] = '\0';
    }
}

typedef struct {
    Job job;
    int socket;
    double deadline;
} Lingering;

static void drain(void *context) {
    Lingering *lingering = context;
    struct pollfd readable = {.fd = lingering->socket, .events = POLLIN};
    char discarded[1 << 16];
    while (stopwatch_now() < lingering->deadline &&
           poll(&readable, 1, LINGER_SILENCE_MILLISECONDS) > 0 &&
           read(lingering->socket, discarded, sizeof discarded) > 0) {
    }
    close(lingering->socket);
    free(lingering);
}

void socket_linger(int socket, Workers *workers) {
    Error error;
    Lingering *lingering = allocate(1, sizeof *lingering, &error);
    int copy = lingering ? fcntl(socket, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy >= 0) {
        *lingering = (Lingering){
            {.run = drain, .context = lingering}, copy, stopwatch_now() + LINGER_SECONDS};
        if (workers_submit(workers, &lingering->job, &error)) {
            return;
        }
        close(copy);
    }
    free(lingering);
}
