#include "solvers/pointer/practice.h"

#include "base/arena.h"
#include "client/competition.h"
#include "solvers/nn/adam.h"
#include "solvers/pointer/features.h"
#include "solvers/pointer/tourists.h"

#include <fnmatch.h>

static const double adapting_share = 0.8; // of a time limit; beam search has the rest
static const int validation_sizes[VALIDATION_PARTS] = {40, 60, 80, 100};

// With none, every tourist gets a newly generated region.
typedef struct {
    const Optw **items;
    int count;
} Regions;

// Travel times are known, so the tours are walked here and not on the server.
static bool play(Lesson *lesson, const Map *maps, int map_count, int per_map, Error *error) {
    Walk *walk = &lesson->desk->walk;
    Pcg32 *rng = lesson->part < 0 ? &lesson->rng : NULL;
    bool ok = lesson_begin(lesson, maps, map_count, per_map, error);
    while (ok && walk->moving > 0 && (ok = walk_choose(walk, rng, error))) {
        for (int e = 0; e < walk->count; e++) {
            int place = walk->places[e];
            if (place >= 0) {
                const Situation *from = walk_situation(walk, e);
                const Map *map = &maps[from->map];
                float arrival = from->time + map_travel(map, from->at, place);
                walk->times[e] = place_departure(&map->places[place], arrival);
                ledger_row(&lesson->desk->ledger, e)[place] = map->places[place].prize;
            }
        }
        ok = walk_advance(walk, error);
    }
    return ok && lesson_finish(lesson, error);
}

static void release_instance(void *instance) {
    instance_release(instance);
}

static void release_map(void *map) {
    map_free(map);
}

static const Optw *draw_tourist(Lesson *lesson, Arena *arena, Error *error) {
    const Regions *regions = lesson->context;
    Pcg32 *rng = &lesson->rng;
    const Optw *region = regions->count ? regions->items[pcg32_below(rng, regions->count)] : NULL;
    if (!region) {
        int size = lesson->part < 0 ? lesson_draw_size(lesson) : validation_sizes[lesson->part];
        region = arena_own(arena, region_generate(size, rng, error), release_instance, error);
        // A generated region comes with a tourist of its own, who has the whole day.
        if (!region || pcg32_below(rng, 4) > 0) {
            return region;
        }
    }
    return arena_own(arena, tourist_sample(region, rng, error), release_instance, error);
}

static bool teach(Lesson *lesson, Error *error) {
    bool practice = lesson->part < 0;
    int count = practice ? lesson->settings->instances : lesson->settings->validation;
    Arena arena = {0};
    Map *maps = arena_allocate(&arena, count, sizeof *maps, error);
    bool ok = maps != NULL;
    for (int i = 0; ok && i < count; i++) {
        const Optw *tourist = draw_tourist(lesson, &arena, error);
        ok = tourist && arena_own(&arena, &maps[i], release_map, error) &&
             map_of_optw(&maps[i], &tourist->base, error);
    }
    ok = ok && play(lesson, maps, count, practice ? lesson->settings->episodes : 1, error);
    arena_free(&arena);
    return ok;
}

static bool fetch_matching(Regions *regions, Arena *arena, const RemoteCompetition *competition,
                           const char *pattern, Error *error) {
    if (competition->problem != &optw_problem) {
        return fail(error, ERROR_INVALID, "%s is not a competition of optw", competition->id);
    }
    size_t count = remote_instance_count(competition);
    regions->items = arena_allocate(arena, count, sizeof(Optw *), error);
    for (size_t i = 0; regions->items && i < count; i++) {
        const char *name = remote_instance_name(competition, i);
        if (fnmatch(pattern, name, 0) == 0) {
            Instance *instance = remote_instance_fetch(competition, name, error);
            if (!arena_own(arena, instance, release_instance, error)) {
                return false;
            }
            regions->items[regions->count++] = optw_of(instance);
        }
    }
    return regions->items &&
           (regions->count > 0 ||
            fail(error, ERROR_NOT_FOUND, "%s has no instance like %s", competition->id, pattern));
}

// `wanted` is COMPETITION, or COMPETITION:GLOB.
static bool fetch_regions(Regions *regions, Arena *arena, Client *client, const char *wanted,
                          Error *error) {
    size_t length = strcspn(wanted, ":");
    const char *id = arena_copy(arena, (Slice){wanted, length}, error);
    RemoteCompetition competition = {0};
    bool ok = id && remote_competition_fetch(&competition, client, id, error) &&
              fetch_matching(regions, arena, &competition,
                             wanted[length] ? wanted + length + 1 : "*", error);
    remote_competition_free(&competition);
    return ok || fail_at(error, "regions");
}

bool pointer_train(const Training *training, const Parameter *parameters, Error *error) {
    const char *wanted = ((const TrainingSettings *)training->settings)->regions;
    Regions regions = {0};
    Arena arena = {0};
    Syllabus syllabus = {&pointer_kind, parameters, .teach = teach, .context = &regions};
    bool ok = (!*wanted || fetch_regions(&regions, &arena, training->client, wanted, error)) &&
              train_network(training, &syllabus, error);
    arena_free(&arena);
    return ok;
}

Network *pointer_adapt(Job *job, const Map *map, const TrainingSettings *settings, Error *error) {
    const Network *general = job->model;
    Network *network = network_create(&pointer_kind, &general->shape, 0, error);
    if (!network) {
        return NULL;
    }
    model_copy(&network->model, &general->model);
    Desk desk = {0};
    Adam adam = {0};
    Lesson lesson = {.settings = settings,
                     .network = network,
                     .desk = &desk,
                     .rng = job_rng(job, 0),
                     .part = -1,
                     .entropy = (float)settings->entropy};
    bool ok = tape_open(&desk.tape, &network->model, 0, error) &&
              adam_open(&adam, &network->model, settings->rate, error);
    adam.clip = settings->clip;
    for (int step = 0; ok && step < settings->updates && job_spent(job, 0, 0) < adapting_share;
         step++) {
        tape_clear(&desk.tape);
        ok = play(&lesson, map, 1, settings->episodes, error);
        adam_step(&adam, &network->model, desk.tape.gradients);
    }
    adam_free(&adam);
    desk_free(&desk);
    if (!ok) {
        network_destroy(network);
    }
    return ok ? network : NULL;
}
