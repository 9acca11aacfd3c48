// Changing which instances a competition has, and what is known about them.
#pragma once

#include "server/rules/instances.h"

typedef struct {
    const Spool *file;        // one instance, or an archive
    const char *name;         // of a lone one, or NULL
    const json_t *parameters; // see InstanceOptions
    double best_known;        // or NaN
} InstanceUpload;

// Both add all or none, and list in `added` what they added.
MUST_USE bool enrol_upload(Context *context, const char *competition, const InstanceUpload *upload,
                           Roster *added, Error *error);

// The JSON object asks for `count` instances of each size in `n_nodes`. Their seeds count up from
// `seed`, or are each picked at random.
MUST_USE bool enrol_generated(Context *context, const char *competition, const json_t *request,
                              Roster *added, Error *error);

MUST_USE bool enrolment_remove(Context *context, const char *competition, const char *name,
                               Error *error);

// Applies `bounds` and `best_known`, each an object from name to number or null. Gives the whole
// roster.
MUST_USE bool enrolment_annotate(Context *context, const char *competition, const json_t *changes,
                                 Roster *roster, Error *error);
