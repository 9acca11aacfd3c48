// A solver's parameters, declared once in a table: `tourney solvers` lists it, and --param fills
// the solver's own struct from it.
//
//     static const Parameter parameters[] = {
//         INT_PARAMETER(Settings, iterations, 100, 1, 1e9, "Destroy-and-repair rounds"),
//         BOOL_PARAMETER(Settings, adaptive, true, "Learn the weights of the operators"),
//         {0},
//     };
#pragma once

#include "base/buffer.h"

typedef enum {
    PARAMETER_INT,    // an int
    PARAMETER_REAL,   // a double
    PARAMETER_BOOL,   // a bool
    PARAMETER_CHOICE, // an int or an enum: the index among `choices`
    PARAMETER_TEXT,   // a const char *
} ParameterKind;

typedef struct {
    const char *name;
    size_t offset;
    ParameterKind kind;
    const char *help;
    double initial;
    double least;
    double most;
    const char *const *choices; // ends with NULL
    const char *initial_text;
} Parameter;

// Does not compile unless the field has the type that the macro's name promises.
#define PARAMETER_OF(Struct, field, type, ...) \
    { #field, _Generic(((Struct *)0)->field, type : offsetof(Struct, field)), __VA_ARGS__ }

#define INT_PARAMETER(Struct, field, value, low, high, help) \
    PARAMETER_OF(Struct, field, int, PARAMETER_INT, help, .initial = (value), low, high)
#define REAL_PARAMETER(Struct, field, value, low, high, help) \
    PARAMETER_OF(Struct, field, double, PARAMETER_REAL, help, .initial = (value), low, high)
#define BOOL_PARAMETER(Struct, field, value, help) \
    PARAMETER_OF(Struct, field, bool, PARAMETER_BOOL, help, .initial = (value))
#define TEXT_PARAMETER(Struct, field, value, help) \
    PARAMETER_OF(Struct, field, const char *, PARAMETER_TEXT, help, .initial_text = (value))
#define CHOICE_PARAMETER(Struct, field, value, names, help)                          \
    {                                                                                \
#field, offsetof(Struct, field), PARAMETER_CHOICE, help, .initial = (value), \
                                                                 .choices = (names)  \
    }

// Other defaults under a name, for --preset. One called "timed" applies with any --time-limit.
typedef struct {
    const char *name;
    const char *assignments; // as "samples=200 adaptive=false"
    const char *help;
} Preset;

typedef struct {
    const Parameter *parameters; // ends with {0}; or NULL
    size_t size;                 // of the struct
    const Preset *presets;       // ends with {0}; or NULL
} ParameterTable;

// A struct with the defaults, then `assignments` applied: "name=value" with spaces between, or
// NULL. Release it with free().
MUST_USE void *settings_create(const ParameterTable *table, const char *assignments, Error *error);

// Applies one "name=value". A text parameter then points into `assignment`, and runs to its end.
MUST_USE bool settings_assign(const ParameterTable *table, void *settings, Slice assignment,
                              Error *error);

MUST_USE bool settings_apply_preset(const ParameterTable *table, void *settings, const char *name,
                                    Error *error);

// The preset of this name, or NULL.
const Preset *preset_find(const ParameterTable *table, const char *name);

// Append the default as --param takes it, and what else it takes, as "1..100".
void parameter_write_default(const Parameter *parameter, Buffer *out);
void parameter_write_range(const Parameter *parameter, Buffer *out);
