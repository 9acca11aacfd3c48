#include "client/command/command.h"

#include "base/parallel.h"
#include "base/text.h"

enum {
    MAX_THREADS = 256,
};

static const json_t *given(const Invocation *invocation, const char *name) {
    const json_t *value = json_object_get(invocation->values, name);
    return value ? value : json_object_get(invocation->common, name);
}

const char *given_text(const Invocation *invocation, const char *name) {
    return json_string_value(given(invocation, name));
}

int64_t given_int(const Invocation *invocation, const char *name, int64_t otherwise) {
    const json_t *value = given(invocation, name);
    return json_is_integer(value) ? json_integer_value(value) : otherwise;
}

double given_number(const Invocation *invocation, const char *name, double otherwise) {
    const json_t *value = given(invocation, name);
    return json_is_number(value) ? json_number_value(value) : otherwise;
}

bool given_switch(const Invocation *invocation, const char *name) {
    return json_is_true(given(invocation, name));
}

json_t *given_subset(const Invocation *invocation, const char *names) {
    json_t *subset = json_object();
    for (Slice rest = slice_of(names), name; words_next(&rest, &name);) {
        json_t *value = json_object_getn(invocation->values, name.data, name.size);
        if (value) {
            json_object_setn(subset, name.data, name.size, value);
        }
    }
    return subset;
}

int given_threads(const Invocation *invocation) {
    int64_t threads = given_int(invocation, "threads", 0);
    threads = threads ? threads : parallel_cores();
    return threads < MAX_THREADS ? (int)threads : MAX_THREADS;
}
