// HTTP on a bare loopback socket: for load, where libcurl would be the bottleneck, and for requests
// that libcurl will not send.
#pragma once

#include "base/buffer.h"

typedef struct {
    int socket;
    int status; // of the last whole reply
    Slice body; // inside `received`
    Buffer received;
} Wire;

Wire wire_connect(int port);
void wire_close(Wire *wire);

// Appends a whole POST request.
void wire_format_post(Buffer *out, const char *path, Slice body);

// Starts a new exchange. Returns false if the server has closed the connection.
bool wire_send(Wire *wire, Slice bytes);

// Reads once, and returns whether the reply is now whole. At the end of the stream it returns true,
// with a status of 0.
bool wire_read_some(Wire *wire);

// Waits for the whole reply, and returns its status.
int wire_read_reply(Wire *wire);
