// What the transport does with sockets itself, beside libmicrohttpd.
#pragma once

#include "server/http/workers.h"

#include <arpa/inet.h>

// A listening socket, or -1. A `*port` of 0 is replaced by the one that the system chose.
MUST_USE int socket_listen(const char *address, int *port, Error *error);

void socket_address_text(const struct sockaddr *address, char text[INET6_ADDRSTRLEN]);

// The last address of an X-Forwarded-For header, which is the one that the nearest proxy added.
// Leaves `text` empty if there is no valid one.
void socket_forwarded_address(const char *header, char text[INET6_ADDRSTRLEN]);

// Goes on reading and discarding from a socket that is about to be closed, for a few seconds.
// Closing with unread data resets the connection, and a client that is still sending its body
// would then never see the refusal.
void socket_linger(int socket, Workers *workers);
