// A server's name starts the id of each episode and attempt that it holds, as in s2-9f86d081…, so
// that a load balancer can send their requests to it.
#pragma once

#include "base/buffer.h"

enum {
    SERVER_NAME_SIZE = 25,
    HELD_ID_SIZE = 64,
};

typedef struct {
    char text[SERVER_NAME_SIZE];
} ServerName;

// Letters, digits and underscores.
MUST_USE bool server_name_parse(const char *text, ServerName *name, Error *error);

// A new id, which cannot be guessed.
void server_name_make_id(const ServerName *name, char id[HELD_ID_SIZE]);

ServerName server_name_of_id(const char *id);
bool server_name_holds(const ServerName *name, const char *id);
