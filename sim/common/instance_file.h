// Reads and writes the benchmark formats, which are lines of words.
//
// What a format lacks is a *parameter*. It comes from the request or, failing that, from a line
// such as "VEHICLES 5" after the data, which is how the canonical file keeps it.
#pragma once

#include "base/rows.h"
#include "sim/common/plane.h"

typedef enum {
    PARAMETER_VEHICLES,
    PARAMETER_MAX_DEPOTS,
    PARAMETER_CAPACITY,
    PARAMETER_MAX_DURATION,
    PARAMETER_SERVICE_COUNTS,
    PARAMETER_DECIMALS,
    PARAMETER_COUNT,
} InstanceParameter;

typedef struct {
    Rows rows;
    Instance *instance;                 // set it once it exists; it is released on failure
    double parameters[PARAMETER_COUNT]; // NaN until given
} InstanceFile;

typedef struct {
    const Problem *problem;
    bool needs[PARAMETER_COUNT]; // any other parameter is refused
    // Reads the data. Its errors are given the current line.
    bool (*parse)(InstanceFile *file, Error *error);
    // Stores the parameters in the instance, when all are known.
    void (*apply)(Instance *instance, const double *parameters);
} FileFormat;

MUST_USE Instance *instance_file_read(const FileFormat *format, Slice bytes,
                                      const InstanceOptions *options, Error *error);

// Moves to the next line, which must have `least` to `most` words. `what` names it for messages.
MUST_USE bool file_line(InstanceFile *file, int least, int most, const char *what, Error *error);

// Refuses the rest of the current line as not being `what`. Always false.
bool file_refuse(const InstanceFile *file, const char *what, Error *error);

// Each takes the line's next word or words. `name` is for messages.
MUST_USE bool file_int(InstanceFile *file, const char *name, int least, int most, int *value,
                       Error *error);
MUST_USE bool file_number(InstanceFile *file, const char *name, double least, double most,
                          double *value, Error *error);
MUST_USE bool file_point(InstanceFile *file, Point *point, Error *error);
MUST_USE bool file_parameter(InstanceFile *file, InstanceParameter parameter, Error *error);

// Takes a number that must be `id`, the line's place in its list.
MUST_USE bool file_id(InstanceFile *file, int id, Error *error);

// Passes over `count` numbers that have no meaning here.
MUST_USE bool file_skip(InstanceFile *file, int count, Error *error);

// Writes one line: the label unless it is NULL, then the numbers.
void file_write_line(Buffer *out, const char *label, const double *numbers, size_t count);

#define FILE_WRITE(out, label, ...)                            \
    file_write_line(out, label, (const double[]){__VA_ARGS__}, \
                    COUNT_OF(((const double[]){__VA_ARGS__})))
