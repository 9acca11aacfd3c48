// Requests to a server on loopback, written as text. Each part of a conversation is one request:
//
//     CALLER METHOD PATH [HEADER: VALUE]
//     BODY
//
// CALLER is O for the organiser, A or B for a team, and anything else for nobody. $1 stands for the
// `id` in the reply to the first request, and so on.
#pragma once

#include "base/buffer.h"

typedef struct {
    int port;
    char team_tokens[2][128]; // from the first two replies that have a token
} Conversation;

typedef struct {
    int refused;
    bool changed; // whether the server may now hold something else
} Effects;

// A 5xx status, a missing reply and broken JSON are findings.
Effects converse(Conversation *conversation, Slice requests);
