#include "sim/track2/replay.h"

#include "sim/opswtw/step.h"
#include "sim/opswtw/tour.h"
#include "sim/random/leg_noise.h"

#include <stdlib.h>

typedef struct {
    const InstanceSet *instances;
    const Sampling *sampling;
    Mt19937 stream;
    uint8_t noise[OPSWTW_MAX_NODES];
    ReplayScore *scores;      // for replay_score
    PlayedTourVisitor *visit; // for replay_instance
    void *context;
} Replay;

static void draw_noise(Replay *replay, const Track2Tour *tour, int legs) {
    if (replay->sampling->rng == RNG_NUMPY) {
        if (tour->sample == 0) {
            mt19937_seed(&replay->stream, (uint32_t)replay->sampling->seed);
        }
        mt19937_draw_noise(&replay->stream, replay->noise, tour->tour.length - 1);
        return;
    }
    LegNoise noise = leg_noise_start(replay->sampling->seed, (uint64_t)tour->sample);
    for (int leg = 0; leg < legs; leg++) {
        replay->noise[leg] = (uint8_t)leg_noise_next(&noise);
    }
}

static PlayedTour play(Replay *replay, const Track2Tour *tour) {
    const Instance *instance = replay->instances->items[tour->instance].instance;
    int legs = opswtw_leg_count(tour->tour);
    draw_noise(replay, tour, legs);
    PlayedTour played = {tour->sample, {tour->tour.nodes, legs + 1}, .noise = replay->noise};
    opswtw_start(instance, &played.end);
    for (int leg = 0; leg < legs; leg++) {
        opswtw_step(instance, &played.end, tour->tour.nodes[leg + 1] - 1, replay->noise[leg],
                    replay->sampling->rng);
    }
    return played;
}

static bool score_tour(void *context, const Track2Tour *tour, Error *error) {
    Replay *replay = context;
    ReplayScore *score = &replay->scores[tour->instance];
    if (tour->sample == 0) {
        score->entered = true;
        score->tour_scores = allocate((size_t)replay->sampling->samples, sizeof(double), error);
        if (!score->tour_scores) {
            return false;
        }
    }
    Episode end = play(replay, tour).end;
    score->tour_scores[tour->sample] = end.reward + end.penalty;
    return true;
}

static Track2Reading reading_for(Replay *replay, Track2Visitor *visit) {
    return (Track2Reading){.instances = replay->instances,
                           .samples = replay->sampling->samples,
                           .seed = replay->sampling->seed,
                           .visit = visit,
                           .context = replay};
}

ReplayScore *replay_score(const Spool *file, const InstanceSet *instances, const Sampling *sampling,
                          Error *error) {
    Replay replay = {.instances = instances, .sampling = sampling};
    replay.scores = allocate((size_t)instances->count, sizeof *replay.scores, error);
    Track2Reading reading = reading_for(&replay, score_tour);
    if (replay.scores && !track2_read(file, &reading, NULL, error)) {
        replay_free(replay.scores, instances->count);
        return NULL;
    }
    return replay.scores;
}

void replay_free(ReplayScore *scores, int count) {
    for (int i = 0; scores && i < count; i++) {
        free(scores[i].tour_scores);
    }
    free(scores);
}

bool replay_check(const Spool *file, const InstanceSet *instances, const Sampling *sampling,
                  bool *entered, Error *error) {
    Replay replay = {.instances = instances, .sampling = sampling};
    Track2Reading reading = reading_for(&replay, NULL);
    return track2_read(file, &reading, entered, error);
}

static bool show_tour(void *context, const Track2Tour *tour, Error *error) {
    Replay *replay = context;
    PlayedTour played = play(replay, tour);
    return replay->visit(replay->context, &played, error);
}

bool replay_instance(const Spool *file, const char *name, Instance *instance,
                     const Sampling *sampling, PlayedTourVisitor *visit, void *context,
                     Error *error) {
    InstanceSet set = {0};
    Replay replay = {.instances = &set, .sampling = sampling, .visit = visit, .context = context};
    Track2Reading reading = reading_for(&replay, show_tour);
    reading.partial = true;
    bool ok =
        instance_set_add(&set, name, instance, error) && track2_read(file, &reading, NULL, error);
    instance_set_free(&set);
    return ok;
}
