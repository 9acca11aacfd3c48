// The API as a table. A test holds it and the OpenAPI document together.
#pragma once

#include "server/api/request.h"

// Who gets as far as the handler, which may narrow it further.
typedef enum {
    ACCESS_ANYONE,
    ACCESS_TOKEN, // any team, or the organiser
    ACCESS_TEAM,
    ACCESS_ORGANISER,
} Access;

// The limit on a request's body.
typedef enum {
    BODY_JSON, // MAX_JSON_BODY
    BODY_FILE, // MAX_FILE_BODY
} BodyKind;

typedef struct {
    const char *method;
    // Such as "/v1/episodes/{id}/step". A placeholder takes one segment; a last one that is written
    // {name...} takes all that remain.
    const char *pattern;
    Handler *handler;
    Access access;
    Lane lane; // where the handler starts; LANE_POLL needs ACCESS_ANYONE
    BodyKind body;
    const char *query; // its parameters, with spaces between; NULL is none, and "*" is any
} ApiRoute;

extern const ApiRoute api_routes[];
extern const size_t api_route_count;
