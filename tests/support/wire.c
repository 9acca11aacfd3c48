#include "tests/support/wire.h"

#include "tests/support/files.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    READ_SIZE = 1 << 17,
};

Wire wire_connect(int port) {
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int on = 1;
    Wire wire = {.socket = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    if (wire.socket < 0 || connect(wire.socket, (struct sockaddr *)&address, sizeof address) != 0 ||
        setsockopt(wire.socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0) {
        give_up("cannot connect to port %d", port);
    }
    return wire;
}

void wire_close(Wire *wire) {
    close(wire->socket);
    buffer_free(&wire->received);
}

void wire_format_post(Buffer *out, const char *path, Slice body) {
    buffer_printf(out, "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %zu\r\n\r\n", path,
                  body.size);
    buffer_append(out, body.data, body.size);
}

bool wire_send(Wire *wire, Slice bytes) {
    buffer_clear(&wire->received);
    wire->status = 0;
    return send(wire->socket, bytes.data, bytes.size, MSG_NOSIGNAL) == (ssize_t)bytes.size;
}

bool wire_read_some(Wire *wire) {
    Buffer *received = &wire->received;
    char *room = buffer_reserve(received, READ_SIZE);
    ssize_t got = room ? recv(wire->socket, room, READ_SIZE, 0) : -1;
    if (got <= 0) {
        wire->status = 0;
        return true;
    }
    buffer_commit(received, room + got);
    const char *blank = strstr(received->data, "\r\n\r\n");
    const char *length = strstr(received->data, "Content-Length: ");
    if (!blank || !length) {
        return false;
    }
    wire->status = (int)strtol(received->data + strlen("HTTP/1.1 "), NULL, 10);
    wire->body = (Slice){blank + 4, strtoul(length + strlen("Content-Length: "), NULL, 10)};
    return wire->body.data + wire->body.size <= received->data + received->size;
}

int wire_read_reply(Wire *wire) {
    while (!wire_read_some(wire)) {
    }
    return wire->status;
}
