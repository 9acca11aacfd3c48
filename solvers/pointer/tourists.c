#include "solvers/pointer/tourists.h"

typedef struct {
    Point low; // the corners of the region
    Point high;
    double day; // the latest closing time
    double longest_visit;
    double most_score;
    bool correlated; // whether longer visits score more
} Survey;

static bool scores_follow_durations(const Optw *region) {
    double count = region->base.n_nodes - 1;
    double sums[2] = {0};
    double products[3] = {0};
    for (int i = 1; i < region->base.n_nodes; i++) {
        double duration = optw_units(region->nodes[i].duration);
        double score = region->nodes[i].score;
        sums[0] += duration;
        sums[1] += score;
        products[0] += duration * duration;
        products[1] += score * score;
        products[2] += duration * score;
    }
    double spreads =
        (count * products[0] - sums[0] * sums[0]) * (count * products[1] - sums[1] * sums[1]);
    return spreads > 0 && count * products[2] - sums[0] * sums[1] > 0.5 * sqrt(spreads);
}

static Survey survey_of(const Optw *region) {
    Survey survey = {.low = region->nodes[0].point,
                     .high = region->nodes[0].point,
                     .correlated = scores_follow_durations(region)};
    for (const OptwNode *node = region->nodes; node < region->nodes + region->base.n_nodes;
         node++) {
        survey.low = (Point){fmin(survey.low.x, node->point.x), fmin(survey.low.y, node->point.y)};
        survey.high =
            (Point){fmax(survey.high.x, node->point.x), fmax(survey.high.y, node->point.y)};
        survey.day = fmax(survey.day, optw_units(node->closes));
        survey.longest_visit = fmax(survey.longest_visit, optw_units(node->duration));
        survey.most_score = fmax(survey.most_score, round(1.1 * node->score));
    }
    return survey;
}

static double draw_score(const Survey *survey, const OptwNode *node, Pcg32 *rng) {
    if (!survey->correlated) {
        return floor(uniform_between(rng, 1, fmax(1, survey->most_score)));
    }
    double mean = survey->most_score * optw_units(node->duration) / survey->longest_visit;
    return round(fmax(1, fmin(mean + 10 * pcg32_normal(rng), survey->most_score)));
}

Optw *tourist_sample(const Optw *region, Pcg32 *rng, Error *error) {
    Optw *tourist = optw_create(region->base.n_nodes, error);
    if (!tourist) {
        return NULL;
    }
    Survey survey = survey_of(region);
    double hour = survey.day / 24;
    double leeway = floor(4 * hour);
    double earliest = optw_units(region->nodes[0].opens) - leeway;
    double latest = optw_units(region->nodes[0].closes) + leeway;
    double start = floor(uniform_between(rng, earliest, fmin(floor(15 * hour), latest)));
    double end = uniform_between(rng, fmax(floor(12 * hour), start + leeway), latest);
    // An instance has no negative times, so an early riser's clock is put forward.
    OptwTime shift = whole_units(fmax(0, -start));
    tourist->decimals = region->decimals;
    tourist->nodes[0].point.x = uniform_between(rng, survey.low.x, survey.high.x);
    tourist->nodes[0].point.y = uniform_between(rng, survey.low.y, survey.high.y);
    tourist->nodes[0].opens = whole_units(start) + shift;
    tourist->nodes[0].closes = whole_units(fmax(start, end)) + shift;
    for (int i = 1; i < region->base.n_nodes; i++) {
        OptwNode *node = &tourist->nodes[i];
        *node = region->nodes[i];
        node->opens += shift;
        node->closes += shift;
        node->score = draw_score(&survey, node, rng);
    }
    return tourist;
}
