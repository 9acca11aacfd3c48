// One libFuzzer program holds every target; docs/fuzzing.md says how to run it.
#pragma once

#include "base/text.h"
#include "tests/support/files.h"
#include "tests/support/saved.h"

#include <jansson.h>

typedef struct {
    const char *name;
    void (*seed)(void); // calls add_seed with each valid input to start from
    void (*run)(Slice input);
} FuzzTarget;

// Each ends with {0}.
extern const FuzzTarget base_targets[];
extern const FuzzTarget problem_targets[];
extern const FuzzTarget referee_targets[];
extern const FuzzTarget client_targets[];
extern const FuzzTarget server_targets[];

void add_seed(Slice input);

// Each ' becomes ", so that JSON reads well in C.
void add_text_seed(const char *text);

// Stands between the parts of an input that holds several files or requests.
#define PART "\n~~~\n"

// Takes the next part off `*rest`. After the last, parts are empty.
Slice next_part(Slice *rest);

// A broken promise is a finding, as a crash is.
#define REQUIRE(condition) \
    ((condition) ? (void)0 : give_up("%s:%d: not true: %s", __FILE__, __LINE__, #condition))

// Returns `ok`. A refusal must blame the input, and say why.
bool accepted(bool ok, const Error *error);

void require_equal(Slice first, Slice second);

// The caller calls json_decref.
json_t *require_json(Slice text);

// Whether the input asks for so many samples, episodes or nodes that it is slow within the limits.
bool asks_for_long_work(Slice input);

// Valid until the next call.
const Spool *spool_of(Slice bytes);
const char *string_of(Slice bytes);

// A folder that lasts as long as the process.
const char *scratch_folder(void);

// Replaces a file there, and returns its path, which is valid until the next call.
const char *scratch_write(const char *name, Slice content);
