// Every option of every command. A name has one type everywhere, which lets options stand anywhere
// on the line, even before the command.
#pragma once

#include "base/text.h"

#include <jansson.h>

typedef enum {
    OPTION_SWITCH, // true; also takes =true and =false
    OPTION_TEXT,
    OPTION_TEXTS,  // repeatable: an array
    OPTION_COUNT,  // a whole number from 0
    OPTION_COUNTS, // several, with commas between: an array
    OPTION_NUMBER,
} OptionKind;

typedef struct {
    const char *name;
    OptionKind kind;
    bool clearable;          // "none" gives null
    const char *placeholder; // in help; "a|b" also limits the value to those words
    const char *help;
    const char *alias; // another spelling, with its dashes
} Option;

// Ends with {0}.
extern const Option options[];

#define COMMON_OPTIONS "server token json help"

// A list of the command table, which may be NULL, for words_next.
static inline Slice words_of(const char *list) {
    return slice_of(list ? list : "");
}

// The option with this name, which may end in "!"; or NULL.
const Option *option_named(Slice name);

// The option that is typed so, as "--output" or "-o"; or NULL.
const Option *option_spelled(Slice spelling);

// Whether a command's list of options has this one.
bool option_is_listed(const Option *option, const char *names);

// The caller calls json_decref.
MUST_USE json_t *option_parse(const Option *option, const char *text, Error *error);
