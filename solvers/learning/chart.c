// The learning curve as SVG: validation score against CPU time.
#include "solvers/learning/record.h"

#include <math.h>

enum {
    WIDTH = 480,
    HEIGHT = 280,
    LEFT = 56,
    RIGHT = WIDTH - 20,
    TOP = 36,
    BOTTOM = HEIGHT - 44,
    LEAST_TICKS = 4,
};

typedef struct {
    double low;
    double step;
    int ticks; // above the lowest
} Axis;

// Steps of 1, 2 or 5 times a power of ten.
static Axis axis_over(double low, double high) {
    double rough = fmax(high - low, 1e-3) / LEAST_TICKS;
    double power = pow(10, floor(log10(rough)));
    double step = power * (rough >= 5 * power ? 5 : rough >= 2 * power ? 2 : 1);
    low = floor(low / step) * step;
    return (Axis){low, step, (int)fmin(fmax(1, ceil((high - low) / step)), 4 * LEAST_TICKS)};
}

static double position(const Axis *axis, double value, double from, double to) {
    return from + (to - from) * (value - axis->low) / (axis->step * axis->ticks);
}

static void write_axes(const Axis *minutes, const Axis *scores, Buffer *out) {
    for (int i = 0; i <= scores->ticks; i++) {
        double value = scores->low + i * scores->step;
        double y = position(scores, value, BOTTOM, TOP);
        buffer_printf(out,
                      "<path d='M%d %.1fH%d' stroke='#ddd'/>"
                      "<text x='%d' y='%.1f' text-anchor='end'>%g</text>\n",
                      LEFT, y, RIGHT, LEFT - 6, y + 4, value);
    }
    for (int i = 0; i <= minutes->ticks; i++) {
        double value = minutes->low + i * minutes->step;
        buffer_printf(out, "<text x='%.1f' y='%d'>%g</text>\n",
                      position(minutes, value, LEFT, RIGHT), BOTTOM + 18, value);
    }
    buffer_printf(out, "<text x='%d' y='%d'>CPU minutes</text>\n", (LEFT + RIGHT) / 2, HEIGHT - 8);
}

void record_write_svg(const json_t *record, const char *title, Buffer *out) {
    size_t count = record_point_count(record);
    // Random weights score so badly that they would flatten the rest.
    size_t first = count > 2;
    double low = record_point(record, first).validation;
    double high = low;
    for (size_t i = first; i < count; i++) {
        low = fmin(low, record_point(record, i).validation);
        high = fmax(high, record_point(record, i).validation);
    }
    Axis scores = axis_over(low, high);
    Axis minutes = axis_over(0, record_point(record, count - 1).cpu_seconds / 60);
    buffer_printf(
        out,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' "
        "font-family='sans-serif' font-size='12' text-anchor='middle'>\n"
        "<rect width='100%%' height='100%%' fill='#fff'/>\n"
        "<text x='%d' y='20' font-size='14'>%s: validation score (%.2f untrained)</text>\n",
        WIDTH, HEIGHT, WIDTH / 2, title, record_point(record, 0).validation);
    write_axes(&minutes, &scores, out);
    buffer_append_text(out, "<polyline fill='none' stroke='#0b62a4' stroke-width='2' points='");
    for (size_t i = first; i < count; i++) {
        CurvePoint point = record_point(record, i);
        buffer_printf(out, "%.1f,%.1f ", position(&minutes, point.cpu_seconds / 60, LEFT, RIGHT),
                      position(&scores, point.validation, BOTTOM, TOP));
    }
    buffer_append_text(out, "'/>\n</svg>\n");
}
