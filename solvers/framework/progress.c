#include "solvers/framework/progress.h"

#include "base/stopwatch.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 20,
    USUAL_COLUMNS = 80,
    LINE_ROOM = 256,
};

static const double seconds_between_draws = 0.1;

void progress_start(Progress *progress, const char *label) {
    *progress = (Progress){label, isatty(STDERR_FILENO), .started = stopwatch_now()};
    pthread_mutex_init(&progress->lock, NULL);
}

static void erase(const Progress *progress) {
    if (progress->on_terminal) {
        fputs("\r\033[K", stderr);
    }
}

// A line that wraps cannot be erased.
static int usable_columns(void) {
    struct winsize window;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    return (known ? window.ws_col : USUAL_COLUMNS) - 1;
}

static void draw(const Progress *progress, double fraction, const char *text) {
    int seconds = (int)(progress->last_drawn - progress->started);
    int filled = (int)(fraction * BAR_WIDTH);
    char line[2 * LINE_ROOM];
    snprintf(line, sizeof line, "%s [%-*.*s] %3d%% %d:%02d  %s", progress->label, BAR_WIDTH, filled,
             "####################", (int)(100 * fraction), seconds / 60, seconds % 60, text);
    fprintf(stderr, "\r%.*s\033[K", usable_columns(), line);
}

void progress_update(Progress *progress, double fraction, const char *format, ...) {
    if (!progress || !progress->on_terminal) {
        return;
    }
    pthread_mutex_lock(&progress->lock);
    double now = stopwatch_now();
    if (now - progress->last_drawn >= seconds_between_draws) {
        progress->last_drawn = now;
        char text[LINE_ROOM];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        draw(progress, fmin(fmax(fraction, 0), 1), text);
    }
    pthread_mutex_unlock(&progress->lock);
}

void progress_note(Progress *progress, const char *format, ...) {
    if (!progress) {
        return;
    }
    pthread_mutex_lock(&progress->lock);
    erase(progress);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    pthread_mutex_unlock(&progress->lock);
}

void progress_finish(Progress *progress) {
    erase(progress);
    pthread_mutex_destroy(&progress->lock);
}
