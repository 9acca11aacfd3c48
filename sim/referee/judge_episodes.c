// `replay` and `live` modes. A live attempt is kept as a Track 2 file too, so the two differ only
// in where the noise comes from.
#include "sim/opswtw/step.h"
#include "sim/opswtw/tour.h"
#include "sim/referee/modes.h"
#include "sim/referee/seal.h"
#include "sim/referee/statistics.h"

static Sampling sampling_of(const Entry *entry) {
    const Scoring *scoring = &entry->competition->scoring;
    return (Sampling){
        .rng = scoring->rng, .seed = (uint64_t)scoring->seed, .samples = scoring->samples};
}

static void record_episodes(Tally *tally, int position, const double *scores) {
    Estimate all = estimate_mean(scores, (int)tally->competition->scoring.samples);
    double *blocks = tally_record(tally, position, all.mean, all.standard_error);
    for (int b = 0; b < tally->block_count; b++) {
        int64_t start = tally_block_start(tally, b);
        blocks[b] =
            estimate_mean(scores + start, (int)(tally_block_start(tally, b + 1) - start)).mean;
    }
}

static bool score_replay(const Entry *entry, const InstanceSet *set, Tally *tally, Error *error) {
    Sampling sampling = sampling_of(entry);
    ReplayScore *scores = replay_score(entry->file, set, &sampling, error);
    if (!scores) {
        return false;
    }
    for (int i = 0; i < set->count; i++) {
        if (scores[i].entered) {
            record_episodes(tally, i, scores[i].tour_scores);
        }
    }
    replay_free(scores, set->count);
    return true;
}

typedef struct {
    const Entry *entry;
    const InstanceSet *set;
    PlayedTourVisitor *visit;
    void *context;
    int instance; // the one being played
    NoiseKey key;
    uint8_t noise[OPSWTW_MAX_NODES];
} LivePlay;

static bool play_live_tour(void *context, const Track2Tour *tour, Error *error) {
    LivePlay *play = context;
    const NamedInstance *named = &play->set->items[tour->instance];
    if (tour->sample == 0) {
        play->instance = tour->instance;
        play->key =
            noise_key_derive(play->entry->competition->secret, play->entry->attempt, named->name);
    }
    int legs = opswtw_leg_count(tour->tour);
    PlayedTour played = {tour->sample, {tour->tour.nodes, legs + 1}, .noise = play->noise};
    opswtw_start(named->instance, &played.end);
    for (int leg = 0; leg < legs; leg++) {
        play->noise[leg] = (uint8_t)sealed_noise(&play->key, (uint32_t)tour->sample, (uint32_t)leg);
        opswtw_step(named->instance, &played.end, tour->tour.nodes[leg + 1] - 1, play->noise[leg],
                    RNG_PCG);
    }
    return play->visit(play->context, &played, error);
}

// The reading is partial, so that it accepts the empty file of an attempt that opened nothing.
static Track2Reading live_reading(const Entry *entry, const InstanceSet *set) {
    return (Track2Reading){set, entry->competition->scoring.samples, .partial = true};
}

static bool play_live(LivePlay *play, Error *error) {
    Track2Reading reading = live_reading(play->entry, play->set);
    reading.visit = play_live_tour;
    reading.context = play;
    return track2_read(play->entry->file, &reading, NULL, error);
}

typedef struct {
    LivePlay play;
    Tally *tally;
    double *scores; // of the current instance's episodes
} LiveScoring;

static bool score_live_tour(void *context, const PlayedTour *played, Error *error) {
    (void)error;
    LiveScoring *scoring = context;
    scoring->scores[played->sample] = played->end.reward + played->end.penalty;
    if (played->sample + 1 == scoring->tally->competition->scoring.samples) {
        record_episodes(scoring->tally, scoring->play.instance, scoring->scores);
    }
    return true;
}

static bool score_live(const Entry *entry, const InstanceSet *set, Tally *tally, Arena *arena,
                       Error *error) {
    size_t samples = (size_t)entry->competition->scoring.samples;
    LiveScoring scoring = {
        .play = {entry, set, score_live_tour, .context = &scoring},
        .tally = tally,
        .scores = arena_allocate(arena, samples, sizeof(double), error),
    };
    return scoring.scores && play_live(&scoring.play, error);
}

static bool check_form(const Entry *entry, const InstanceSet *set, Tally *tally, Error *error) {
    Sampling sampling = sampling_of(entry);
    const Track2Reading steps = live_reading(entry, set);
    return entry->competition->mode == MODE_LIVE
               ? track2_read(entry->file, &steps, tally->entered, error)
               : replay_check(entry->file, set, &sampling, tally->entered, error);
}

bool judge_episodes(const Entry *entry, bool form_only, Tally *tally, Arena *arena, Error *error) {
    const Roster *roster = entry->roster;
    InstanceSet set = {0};
    bool ok = true;
    for (int i = 0; ok && i < roster->count; i++) {
        Instance *instance = roster_instance(roster, i, arena, error);
        ok = instance && instance_set_add(&set, roster->members[i].name, instance, error);
    }
    if (ok && form_only) {
        ok = check_form(entry, &set, tally, error);
    } else if (ok) {
        ok = entry->competition->mode == MODE_LIVE ? score_live(entry, &set, tally, arena, error)
                                                   : score_replay(entry, &set, tally, error);
    }
    instance_set_free(&set);
    return ok;
}

bool entry_play(const Entry *entry, const char *name, Instance *instance, PlayedTourVisitor *visit,
                void *context, Error *error) {
    if (entry->competition->mode == MODE_REPLAY) {
        Sampling sampling = sampling_of(entry);
        return replay_instance(entry->file, name, instance, &sampling, visit, context, error);
    }
    InstanceSet set = {0};
    LivePlay play = {entry, &set, visit, .context = context};
    bool ok = instance_set_add(&set, name, instance, error) && play_live(&play, error);
    instance_set_free(&set);
    return ok;
}
