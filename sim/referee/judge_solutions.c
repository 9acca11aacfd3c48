// `tour` mode: each solution is scored just as check_solution scores it.
#include "base/parallel.h"
#include "sim/referee/modes.h"

#include <pthread.h>

#define MAX_ENTRY_WORK 2e11    // in the unit of Problem.cost: about a minute and a half of one core
#define THREADS_WORTH_WORK 1e7 // less is done before a thread has started

typedef struct {
    const Entry *entry;
    const Answer *answers;
    Tally *tally;
    int threads_each;
    pthread_mutex_t lock; // guards the rest
    int failed_at;        // the first position that failed, or the roster's count
    Error error;
} Judging;

// `stream` is scratch space, which the result points to in `numpy` mode.
static Sampling sampling_of(const Scoring *scoring, const Instance *instance, Mt19937 *stream) {
    bool streamed = scoring->rng == RNG_NUMPY && scoring->samples;
    if (streamed && scoring->generator_noise && instance->generator_stream) {
        *stream = *instance->generator_stream;
    } else if (streamed) {
        mt19937_seed(stream, (uint32_t)scoring->seed);
    }
    return (Sampling){
        .rng = scoring->rng,
        .seed = (uint64_t)scoring->seed,
        .stream = streamed ? stream : NULL,
        .samples = scoring->samples,
        .skip = scoring->skip,
        .exact = scoring->samples == 0,
    };
}

static bool evaluate(const Answer *answer, const Sampling *sampling, Evaluation *evaluation,
                     Error *error) {
    const Instance *instance = answer->instance;
    return instance->problem->evaluate(instance, &answer->solution, sampling, evaluation, NULL,
                                       error) &&
           (evaluation->admissible ||
            fail(error, ERROR_INVALID, "infeasible: %s", evaluation->fault));
}

// The same samples again, a block at a time. The score itself cannot be summed from the blocks,
// because it must equal that of check_solution to the last bit.
static bool score_blocks(const Tally *tally, const Answer *answer, double *blocks, Error *error) {
    const Scoring *scoring = &tally->competition->scoring;
    Mt19937 stream;
    Sampling sampling = sampling_of(scoring, answer->instance, &stream);
    for (int b = 0; b < tally->block_count; b++) {
        int64_t start = tally_block_start(tally, b);
        sampling.samples = tally_block_start(tally, b + 1) - start;
        sampling.skip = sampling.stream && b > 0 ? 0 : scoring->skip + start; // a stream runs on
        Evaluation evaluation;
        if (!evaluate(answer, &sampling, &evaluation, error)) {
            return false;
        }
        blocks[b] = evaluation.score;
    }
    return true;
}

static bool score_answer(const Judging *judging, int position, Error *error) {
    const Answer *answer = &judging->answers[position];
    Mt19937 stream;
    Sampling sampling =
        sampling_of(&judging->entry->competition->scoring, answer->instance, &stream);
    sampling.threads = judging->threads_each;
    Evaluation evaluation;
    if (!evaluate(answer, &sampling, &evaluation, error)) {
        return false;
    }
    double *blocks =
        tally_record(judging->tally, position, evaluation.score, evaluation.standard_error);
    return score_blocks(judging->tally, answer, blocks, error);
}

static void score_task(void *context, size_t index, int worker) {
    (void)worker;
    Judging *judging = context;
    int position = (int)index;
    Error error;
    if (!judging->answers[position].instance || score_answer(judging, position, &error)) {
        return;
    }
    pthread_mutex_lock(&judging->lock);
    if (position < judging->failed_at) {
        judging->failed_at = position;
        judging->error = error;
    }
    pthread_mutex_unlock(&judging->lock);
}

bool judge_solutions(const Entry *entry, bool form_only, Tally *tally, Arena *arena, Error *error) {
    const Answer *answers = answers_read(entry, arena, error);
    if (!answers) {
        return false;
    }
    const Problem *problem = entry->competition->problem;
    int count = entry->roster->count;
    int covered = 0;
    double work = 0;
    for (int i = 0; i < count; i++) {
        if (answers[i].instance) {
            Mt19937 stream;
            Sampling sampling =
                sampling_of(&entry->competition->scoring, answers[i].instance, &stream);
            work += problem->cost(answers[i].instance, &answers[i].solution, &sampling);
            tally->entered[i] = true;
            covered++;
        }
    }
    if (work > MAX_ENTRY_WORK) {
        return fail(error, ERROR_TOO_LARGE,
                    "scoring these solutions would take %.1f times the work allowed for one entry",
                    work / MAX_ENTRY_WORK);
    }
    if (form_only && problem->stochastic) {
        return true; // without noise, feasibility is part of the form
    }
    int threads = work > THREADS_WORTH_WORK ? entry->threads : 1;
    Judging judging = {entry,
                       answers,
                       tally,
                       covered == 1 ? threads : 1,
                       PTHREAD_MUTEX_INITIALIZER,
                       .failed_at = count};
    parallel_for(covered == 1 ? 1 : threads, (size_t)count, score_task, &judging);
    if (judging.failed_at < count) {
        *error = judging.error;
        return fail_at(error, "%s", entry->roster->members[judging.failed_at].name);
    }
    return true;
}
