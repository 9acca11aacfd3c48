#include "client/check.h"

#include "base/emit.h"

#include <math.h>

enum {
    MAX_TOURS_A_REQUEST = 1000,
};

static void write_request(Buffer *body, Slice reference, const Route *tours, size_t count,
                          CheckOptions options) {
    emit_object(body, NULL);
    emit_raw(body, "instance", reference);
    emit_int(body, "samples", options.samples);
    emit_int(body, "seed", options.seed);
    emit_bool(body, "exact", options.samples == 0);
    emit_bool(body, "brief", true);
    emit_array(body, "tours");
    for (size_t i = 0; i < count; i++) {
        emit_int_array(body, NULL, tours[i].nodes, (size_t)tours[i].length);
    }
    emit_array_end(body);
    emit_object_end(body);
}

static double figure(const json_t *result, const char *name) {
    const json_t *value = json_object_get(result, name);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static bool read_results(const json_t *reply, size_t count, CheckResult *results, Error *error) {
    const json_t *list = json_object_get(reply, "results");
    if (json_array_size(list) != count) {
        return fail(error, ERROR_INTERNAL, "the server scored %zu tours of %zu",
                    json_array_size(list), count);
    }
    for (size_t i = 0; i < count; i++) {
        const json_t *result = json_array_get(list, i);
        const json_t *feasible = json_object_get(result, "feasible");
        results[i] = (CheckResult){
            .score = figure(result, "score"),
            .standard_error = figure(result, "stderr"),
            .reward = figure(result, "reward"),
            .penalty = figure(result, "penalty"),
            .tour_time = figure(result, "tour_time"),
            .feasible_rate = feasible ? json_is_true(feasible) : figure(result, "feasible_rate"),
        };
    }
    return true;
}

static bool check_batch(Client *client, Slice reference, const Route *tours, size_t count,
                        CheckOptions options, CheckResult *results, Error *error) {
    Buffer body = {0};
    write_request(&body, reference, tours, count, options);
    ClientRequest request = {"POST", "/v1/check_solution", buffer_slice(&body),
                             .retry = RETRY_FREELY};
    json_t *reply = buffer_check(&body, error) ? client_send_json(client, &request, error) : NULL;
    bool ok = reply && read_results(reply, count, results, error);
    json_decref(reply);
    buffer_free(&body);
    return ok;
}

bool client_check(Client *client, Slice reference, const Route *tours, size_t count,
                  CheckOptions options, CheckResult *results, Error *error) {
    size_t batch = MAX_TOURS_A_REQUEST;
    for (size_t done = 0; done < count;) {
        batch = batch < count - done ? batch : count - done;
        if (check_batch(client, reference, tours + done, batch, options, results + done, error)) {
            done += batch;
        } else if (error->kind == ERROR_TOO_LARGE && batch > 1) {
            batch /= 2;
        } else {
            return false;
        }
    }
    return true;
}
