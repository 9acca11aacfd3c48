#include "server/metrics.h"

#include "base/stopwatch.h"
#include "server/api/routes.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    STATUS_CLASSES = 6, // 1xx to 5xx, and 0xx for a client that left
};

static const double bucket_seconds[] = {0.0001, 0.001, 0.01, 0.1, 1, 10};

typedef _Atomic int64_t Tally;

typedef struct {
    Tally by_status[STATUS_CLASSES];
    Tally by_duration[COUNT_OF(bucket_seconds) + 1];
    Tally microseconds;
} RouteTallies;

struct Metrics {
    Tally counters[COUNTER_COUNT];
    RouteTallies routes[];
};

static const struct {
    const char *name;
    const char *help;
} counter_texts[COUNTER_COUNT] = {
    [COUNTER_STEPS] = {"tourney_steps_total", "Steps taken in episodes."},
    [COUNTER_TOURS] = {"tourney_checked_solutions_total", "Solutions scored by check_solution."},
    [COUNTER_SAMPLES] = {"tourney_samples_total", "Monte Carlo samples of check_solution."},
};

Metrics *metrics_create(Error *error) {
    return allocate(1, sizeof(Metrics) + (api_route_count + 1) * sizeof(RouteTallies), error);
}

void metrics_destroy(Metrics *metrics) {
    free(metrics);
}

void metrics_add(Metrics *metrics, Counter counter, int64_t amount) {
    metrics->counters[counter] += amount;
}

void metrics_add_request(Metrics *metrics, size_t route, int status, double seconds) {
    size_t bucket = 0;
    while (bucket < COUNT_OF(bucket_seconds) && seconds > bucket_seconds[bucket]) {
        bucket++;
    }
    RouteTallies *tallies = &metrics->routes[route];
    tallies->by_status[status / 100]++;
    tallies->by_duration[bucket]++;
    tallies->microseconds += (int64_t)(seconds * 1e6);
}

static void write_header(Buffer *out, const char *name, const char *type, const char *help) {
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

void metrics_write_gauge(Buffer *out, const char *name, const char *help, double value) {
    write_header(out, name, "gauge", help);
    buffer_printf(out, "%s %.15g\n", name, value);
}

// Leaves the braces open for more labels.
static void begin_series(Buffer *out, const char *name, size_t route) {
    bool known = route < api_route_count;
    buffer_printf(out, "%s{method=\"%s\",route=\"%s\"", name,
                  known ? api_routes[route].method : "other",
                  known ? api_routes[route].pattern : "other");
}

static void write_statuses(const RouteTallies *tallies, size_t route, Buffer *out) {
    for (int hundreds = 0; hundreds < STATUS_CLASSES; hundreds++) {
        int64_t count = tallies->by_status[hundreds];
        if (count) {
            begin_series(out, "tourney_http_requests_total", route);
            buffer_printf(out, ",status=\"%dxx\"} %" PRId64 "\n", hundreds, count);
        }
    }
}

static void write_durations(const RouteTallies *tallies, size_t route, Buffer *out) {
    if (tallies->microseconds == 0) {
        return;
    }
    int64_t count = 0;
    for (size_t bucket = 0; bucket <= COUNT_OF(bucket_seconds); bucket++) {
        count += tallies->by_duration[bucket];
        begin_series(out, "tourney_http_request_duration_seconds_bucket", route);
        if (bucket < COUNT_OF(bucket_seconds)) {
            buffer_printf(out, ",le=\"%g\"} %" PRId64 "\n", bucket_seconds[bucket], count);
        } else {
            buffer_printf(out, ",le=\"+Inf\"} %" PRId64 "\n", count);
        }
    }
    begin_series(out, "tourney_http_request_duration_seconds_sum", route);
    buffer_printf(out, "} %.6f\n", (double)tallies->microseconds / 1e6);
    begin_series(out, "tourney_http_request_duration_seconds_count", route);
    buffer_printf(out, "} %" PRId64 "\n", count);
}

static void write_process(Buffer *out) {
    write_header(out, "process_cpu_seconds_total", "counter", "Processor time used.");
    buffer_printf(out, "process_cpu_seconds_total %.3f\n", stopwatch_cpu());
    Buffer pages = {0};
    Error error;
    if (buffer_read_file(&pages, "/proc/self/statm", &error) && strchr(pages.data, ' ')) {
        metrics_write_gauge(out, "process_resident_memory_bytes", "Resident memory.",
                            strtod(strchr(pages.data, ' '), NULL) * (double)sysconf(_SC_PAGESIZE));
    }
    buffer_free(&pages);
}

void metrics_write(const Metrics *metrics, Buffer *out) {
    write_header(out, "tourney_http_requests_total", "counter", "Requests, by route and status.");
    for (size_t route = 0; route <= api_route_count; route++) {
        write_statuses(&metrics->routes[route], route, out);
    }
    write_header(out, "tourney_http_request_duration_seconds", "histogram",
                 "From a request's headers to the end of its reply.");
    for (size_t route = 0; route <= api_route_count; route++) {
        write_durations(&metrics->routes[route], route, out);
    }
    for (Counter counter = 0; counter < COUNTER_COUNT; counter++) {
        write_header(out, counter_texts[counter].name, "counter", counter_texts[counter].help);
        buffer_printf(out, "%s %" PRId64 "\n", counter_texts[counter].name,
                      (int64_t)metrics->counters[counter]);
    }
    write_process(out);
}
