// The exact expectation of a tour.
//
// The clock's distribution lives on the grid of ticks. A leg of length d convolves it with 100
// equal spikes d apart. With running sums of stride d, each new cell is the difference of two sums,
// so a leg takes time linear in the width. Waiting then gathers the mass before the window.
#include "sim/opswtw/course.h"

#include <stdlib.h>

enum {
    OUTCOMES = 100,
    MAX_CELLS = 1 << 24,
    COST_PER_CELL = 4,
};

// Mass that no sum of doubles could notice. Dropping it keeps the width near that of a bell curve.
#define NEGLIGIBLE 1e-20

// By McDiarmid's inequality, all but NEGLIGIBLE mass lies within this many root-sum-squares of the
// legs' ranges on either side of the mean.
#define TAIL_REACH 4.8

typedef struct {
    double *cells; // cells[i] is the chance that the clock reads first + i
    Ticks first;
    Ticks width;
    double *store; // `cells` points into this array
    Ticks capacity;
} Distribution;

// What needs no grid: the extremes follow from the noise's, and the mean from each wait's.
typedef struct {
    Ticks earliest;
    Ticks latest;
    double mean;
} Summary;

static Ticks later(Ticks a, Ticks b) {
    return a > b ? a : b;
}

static Ticks clamp(Ticks value, Ticks most) {
    return value > most ? most : later(value, 0);
}

// After this time nothing waits and everything is late, so the grid has no more to tell.
static Ticks horizon_of(const Course *course) {
    Ticks horizon = ticks_of(course->time_limit);
    for (int i = 0; i < course->leg_count; i++) {
        horizon = later(horizon, ticks_of(course->legs[i].closes));
    }
    return horizon;
}

static bool too_wide(Error *error) {
    return fail(error, ERROR_TOO_LARGE,
                "the arrival times spread over more than %d hundredths, the limit of the exact "
                "expectation; use samples instead",
                MAX_CELLS);
}

// Makes room for `width` cells. One array that grows in place saves faulting in fresh pages, which
// would cost more than the sums.
static bool reserve(Distribution *clock, Ticks width, Error *error) {
    Ticks offset = clock->cells - clock->store;
    if (offset + width <= clock->capacity) {
        return true;
    }
    if (width > MAX_CELLS) {
        return too_wide(error);
    }
    Ticks capacity = later(clock->capacity, clamp(width + width / 2, MAX_CELLS));
    double *store = realloc(clock->store, (size_t)capacity * sizeof *store);
    if (!store) {
        return fail(error, ERROR_UNAVAILABLE, "out of memory");
    }
    clock->cells = clock->store =
        memmove(store, store + offset, (size_t)clock->width * sizeof *store);
    clock->capacity = capacity;
    return true;
}

static void add_row(double *restrict row, const double *restrict previous, Ticks count) {
    for (Ticks i = 0; i < count; i++) {
        row[i] += previous[i];
    }
}

static void subtract_row(double *restrict row, const double *restrict previous, Ticks count) {
    for (Ticks i = 0; i < count; i++) {
        row[i] = (row[i] - previous[i]) * (1.0 / OUTCOMES);
    }
}

// Turns running sums into means over `span`, from the end, so that each sum is read before it goes.
static void window_means(double *sums, Ticks width, Ticks span) {
    for (Ticks row = (width - 1) / span * span; row > 0; row -= span) {
        subtract_row(sums + row, sums + row - span, clamp(width - row, span));
    }
    for (Ticks i = 0; i < width && i < span; i++) {
        sums[i] *= 1.0 / OUTCOMES;
    }
}

static bool travel(Distribution *clock, Ticks distance, Error *error) {
    if (distance == 0) {
        return true;
    }
    Ticks width = clock->width + (OUTCOMES - 1) * distance;
    if (!reserve(clock, width, error)) {
        return false;
    }
    double *sums = clock->cells;
    memset(sums + clock->width, 0, (size_t)(width - clock->width) * sizeof *sums);
    for (Ticks row = distance; row < width; row += distance) {
        add_row(sums + row, sums + row - distance, clamp(width - row, distance));
    }
    window_means(sums, width, OUTCOMES * distance);
    clock->first += distance;
    clock->width = width;
    return true;
}

static double total(const double *cells, Ticks count) {
    double lanes[8] = {0}; // independent sums, which the compiler can vectorise
    Ticks i = 0;
    for (; i + 8 <= count; i += 8) {
        for (int lane = 0; lane < 8; lane++) {
            lanes[lane] += cells[i + lane];
        }
    }
    for (; i < count; i++) {
        lanes[0] += cells[i];
    }
    return lanes[0] + lanes[1] + lanes[2] + lanes[3] + lanes[4] + lanes[5] + lanes[6] + lanes[7];
}

static double chance_after(const Distribution *clock, Ticks time) {
    Ticks before = clamp(time + 1 - clock->first, clock->width);
    return before == 0 ? 1 : fmin(1, total(clock->cells + before, clock->width - before));
}

static void drop_front(Distribution *clock, Ticks count) {
    clock->cells += count;
    clock->first += count;
    clock->width -= count;
}

// Returns the mean wait.
static double wait_until(Distribution *clock, Ticks opens, double *chance) {
    Ticks early = clamp(opens - clock->first, clock->width);
    double waiting = 0;
    double wait = 0;
    for (Ticks i = 0; i < early; i++) {
        waiting += clock->cells[i];
        wait += waiting;
    }
    if (early < clock->width) {
        drop_front(clock, early);
        clock->cells[0] += waiting;
        *chance = fmin(1, waiting);
        return wait;
    }
    wait += (double)(opens - clock->first - early);
    clock->cells[0] = *chance = 1;
    clock->first = opens;
    clock->width = 1;
    return wait;
}

static void trim_tails(Distribution *clock) {
    while (clock->width > 1 && clock->cells[0] < NEGLIGIBLE) {
        drop_front(clock, 1);
    }
    while (clock->width > 1 && clock->cells[clock->width - 1] < NEGLIGIBLE) {
        clock->width--;
    }
}

static VisitOutlook arrive(Distribution *clock, Summary *summary, const Leg *leg) {
    summary->earliest += leg->distance;
    summary->latest += ticks_of(leg->distance);
    summary->mean += leg->distance * (OUTCOMES + 1) / 2.0;
    VisitOutlook visit = {
        .late_probability = chance_after(clock, ticks_of(leg->closes)),
        .mean_arrival = summary->mean / TICKS_PER_UNIT,
        .earliest_arrival = (double)summary->earliest / TICKS_PER_UNIT,
        .latest_arrival = (double)summary->latest / TICKS_PER_UNIT,
    };
    Ticks opens = ticks_of(leg->opens);
    summary->mean += wait_until(clock, opens, &visit.wait_probability);
    summary->earliest = later(summary->earliest, opens);
    summary->latest = later(summary->latest, opens);
    if (summary->earliest == summary->latest) {
        summary->mean = (double)summary->latest;
    }
    trim_tails(clock);
    return visit;
}

static bool follow(const Course *course, Distribution *clock, TourExpectation *expectation,
                   VisitOutlook *visits, Error *error) {
    clock->cells = clock->store = allocate(1, sizeof(double), error);
    if (!clock->store) {
        return false;
    }
    clock->cells[0] = 1;
    clock->width = clock->capacity = 1;
    Ticks horizon = horizon_of(course);
    Summary summary = {0};
    *expectation = (TourExpectation){0};
    for (int i = 0; i < course->leg_count; i++) {
        const Leg *leg = &course->legs[i];
        if (clock->first <= horizon && !travel(clock, leg->distance, error)) {
            return false;
        }
        VisitOutlook visit = arrive(clock, &summary, leg);
        expectation->reward += (1 - visit.late_probability) * leg->prize;
        expectation->penalty -= visit.late_probability;
        if (visits) {
            visits[i] = visit;
        }
    }
    expectation->overtime_probability = chance_after(clock, ticks_of(course->time_limit));
    expectation->penalty -= expectation->overtime_probability * course->overtime_penalty;
    expectation->score = expectation->reward + expectation->penalty;
    expectation->tour_time = summary.mean / TICKS_PER_UNIT;
    return true;
}

bool opswtw_expect(const Opswtw *instance, Route tour, TourExpectation *expectation,
                   VisitOutlook *visits, Error *error) {
    Course course;
    if (!course_create(&course, instance, tour, error)) {
        return false;
    }
    Distribution clock = {0};
    bool ok = follow(&course, &clock, expectation, visits, error);
    free(clock.store);
    course_free(&course);
    return ok;
}

double opswtw_expect_cost(const Opswtw *instance, Route tour) {
    int leg_count = opswtw_leg_count(tour);
    double horizon = (double)ticks_of(instance->time_limit);
    for (int i = 1; i <= leg_count; i++) {
        horizon = fmax(horizon, (double)ticks_of(instance->nodes[tour.nodes[i] - 1].closes));
    }
    double earliest = 0;
    double latest = 0;
    double least_mean = 0;
    double squares = 0;
    double reach = 0;
    double cells = 0;
    for (int i = 0; i < leg_count && least_mean - reach <= horizon; i++) {
        Leg leg = leg_between(instance, tour.nodes[i] - 1, tour.nodes[i + 1] - 1);
        double range = (OUTCOMES - 1.0) * leg.distance;
        double opens = (double)ticks_of(leg.opens);
        cells += fmin(fmin(latest - earliest, 2 * reach) + range, MAX_CELLS) + 1;
        earliest = fmax(earliest + leg.distance, opens);
        latest = fmax(latest + leg.distance + range, opens);
        least_mean = fmax(least_mean + leg.distance + range / 2, opens);
        squares += range * range;
        reach = TAIL_REACH * sqrt(squares);
    }
    return COST_PER_CELL * cells;
}
