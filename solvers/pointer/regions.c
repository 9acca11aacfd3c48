#include "solvers/pointer/tourists.h"

enum {
    SIDE = 100,
    CLUSTER_SIZE = 10,
    MOST_SCORE = 50,
};

typedef enum {
    SPREAD_NONE, // every place has the mean
    SPREAD_EVEN,
    SPREAD_SKEWED,
    SPREAD_COUNT,
} Spread;

typedef struct {
    double clustered; // the share of the places
    double cluster_radius;
    double visit; // the mean duration
    Spread visits;
    Spread scores; // here SPREAD_NONE makes them follow the durations
    double day;
    double busy;     // the share of the day that windows fall in
    double windowed; // the share of the places that have one
    double window;   // its mean width
} Style;

static double log_uniform(Pcg32 *rng, double low, double high) {
    return exp(uniform_between(rng, log(low), log(high)));
}

// With a mean of about 1.
static double draw_spread(Spread spread, Pcg32 *rng) {
    double u = pcg32_uniform(rng);
    return spread == SPREAD_NONE ? 1 : spread == SPREAD_EVEN ? 2 * u : 0.2 + u + 1.5 * pow(u, 4);
}

static Style draw_style(int n_nodes, Pcg32 *rng) {
    double spacing = SIDE / sqrt(n_nodes);
    Style style;
    style.clustered = pcg32_below(rng, 3) / 2.0;
    style.cluster_radius = uniform_between(rng, 0.3, 0.8) * spacing;
    style.visit = log_uniform(rng, 0.5, 8) * spacing;
    style.visits = pcg32_below(rng, SPREAD_COUNT);
    style.scores = pcg32_below(rng, SPREAD_COUNT);
    double visits = log_uniform(rng, 0.8, 4) * sqrt(n_nodes);
    style.day = fmin(visits, n_nodes / 2.0) * (style.visit + spacing) + SIDE / 3.0;
    style.busy = fmin(1, uniform_between(rng, 0.7, 1.6));
    style.windowed = fmin(1, uniform_between(rng, 0.3, 1.5));
    style.window = log_uniform(rng, 0.04, 0.6) * style.day;
    return style;
}

static Point draw_point(Pcg32 *rng, double low, double high) {
    double x = uniform_between(rng, low, high);
    return (Point){x, uniform_between(rng, low, high)};
}

static OptwNode draw_place(const Style *style, Point point, Pcg32 *rng) {
    double length = draw_spread(style->visits, rng);
    double worth = style->scores == SPREAD_NONE ? length * uniform_between(rng, 0.4, 1.6)
                                                : draw_spread(style->scores, rng);
    OptwNode node = {.point = point,
                     .duration = whole_units(style->visit * length),
                     .closes = whole_units(style->day),
                     .score = ceil(worth * MOST_SCORE / 3)};
    if (pcg32_uniform(rng) < style->windowed) {
        double middle = uniform_between(rng, 0, style->busy * style->day);
        double half = style->window * uniform_between(rng, 0.3, 0.7);
        node.opens = whole_units(fmax(0, middle - half));
        node.closes = whole_units(fmin(style->day, middle + half));
    }
    return node;
}

Optw *region_generate(int n_nodes, Pcg32 *rng, Error *error) {
    Optw *region = optw_create(n_nodes, error);
    if (!region) {
        return NULL;
    }
    Style style = draw_style(n_nodes, rng);
    region->decimals = 2;
    region->nodes[0].point = draw_point(rng, SIDE / 4.0, 3 * SIDE / 4.0);
    region->nodes[0].closes = whole_units(style.day);
    Point centre = {0};
    for (int i = 1; i < n_nodes; i++) {
        Point point = draw_point(rng, 0, SIDE);
        centre = i % CLUSTER_SIZE == 1 ? point : centre;
        if (i < style.clustered * n_nodes) {
            point.x = centre.x + style.cluster_radius * pcg32_normal(rng);
            point.y = centre.y + style.cluster_radius * pcg32_normal(rng);
        }
        region->nodes[i] = draw_place(&style, point, rng);
    }
    return region;
}
