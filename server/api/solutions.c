// GET /v1/submissions/{id}/instances/{name}: what a submission did on one instance.
#include "server/api/resources.h"

typedef struct {
    const Instance *instance;
    RngKind clock;
    Buffer *out;
} Showing;

typedef enum {
    TRACE_TOUR_TIME,
    TRACE_REWARD,
    TRACE_PENALTY,
    TRACE_VIOLATION,
    TRACE_COUNT,
} Trace;

static void emit_trace(const Showing *showing, const PlayedTour *played, Trace trace) {
    static const char *const names[] = {"tour_time", "reward", "penalty", "violation"};
    const Stepper *stepper = showing->instance->problem->stepper;
    Episode episode;
    stepper->start(showing->instance, &episode);
    emit_array(showing->out, names[trace]);
    for (int leg = 0; leg + 1 < played->tour.length; leg++) {
        Step step =
            stepper->step(showing->instance, &episode, played->tour.nodes[leg + 1] - stepper->depot,
                          played->noise[leg], showing->clock);
        const double values[] = {episode.time, step.reward, step.penalty, step.violation};
        emit_number(showing->out, NULL, values[trace]);
    }
    emit_array_end(showing->out);
}

static bool emit_episode(void *context, const PlayedTour *played, Error *error) {
    const Showing *showing = context;
    emit_object(showing->out, NULL);
    emit_number(showing->out, "score", played->end.reward + played->end.penalty);
    emit_int_array(showing->out, "tour", played->tour.nodes, (size_t)played->tour.length);
    for (Trace trace = 0; trace < TRACE_COUNT; trace++) {
        emit_trace(showing, played, trace);
    }
    emit_object_end(showing->out);
    return buffer_check(showing->out, error);
}

static bool emit_episodes(const Entry *entry, int position, Arena *arena, Buffer *out,
                          Error *error) {
    Instance *instance = roster_instance(entry->roster, position, arena, error);
    Showing showing = {instance, competition_clock(entry->competition), out};
    emit_array(out, "episodes");
    bool ok = instance && entry_play(entry, entry->roster->members[position].name, instance,
                                     emit_episode, &showing, error);
    emit_array_end(out);
    return ok;
}

static bool emit_routes(const Entry *entry, int position, Arena *arena, Buffer *out, Error *error) {
    const Solution *solution = entry_solution(entry, position, arena, error);
    if (!solution) {
        return false;
    }
    int count = solution_route_count(solution);
    if (count == 1) {
        solution_emit(solution, out, "tour");
    }
    emit_array(out, "routes");
    for (int i = 0; i < count; i++) {
        Route route = solution_route(solution, i);
        emit_int_array(out, NULL, route.nodes, (size_t)route.length);
    }
    emit_array_end(out);
    return true;
}

static const InstanceScore *find_score(const Dossier *dossier, const char *name, Error *error) {
    const Result *result = &dossier->submission.result;
    int position = roster_find(&dossier->roster, name);
    for (int i = 0; i < result->covered; i++) {
        if (result->instances[i].position == position) {
            return &result->instances[i];
        }
    }
    error_set(error, ERROR_NOT_FOUND, "the submission did not enter an instance \"%.128s\"", name);
    return NULL;
}

bool solution_get(Request *request, Error *error) {
    Context *context = &request->context;
    Dossier dossier;
    Entry entry;
    if (!path_dossier(request, &dossier, error) ||
        !dossier_entry(context, &dossier, &entry, error)) {
        return false;
    }
    db_end(&context->session);
    const InstanceScore *score = find_score(&dossier, request->path_values[1], error);
    if (!score) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    instance_score_emit(score, dossier.competition.problem, &dossier.roster, out);
    bool ok = (dossier.competition.mode == MODE_TOUR ? emit_routes : emit_episodes)(
        &entry, (int)score->position, &context->arena, out, error);
    emit_object_end(out);
    return ok;
}
