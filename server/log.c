#include "server/log.h"

#include "base/number.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum {
    MAX_BACKLOG = 4 << 20,
    GATHER_MICROSECONDS = 20000,
    MAX_WORD = 200,
    MAX_MESSAGE = 800,
    ESCAPED_SIZE = 3,
    LINE_ROOM = ESCAPED_SIZE * MAX_MESSAGE + 4 * NUMBER_ROOM,
};

struct Log {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t writer;
    Buffer backlog;
    size_t dropped;
    bool closing;
    time_t stamped; // the second that `stamp` shows
    char stamp[32];
};

static void *write_backlog(void *argument) {
    Log *log = argument;
    for (bool closing = false; !closing;) {
        pthread_mutex_lock(&log->lock);
        while (log->backlog.size == 0 && !log->closing) {
            pthread_cond_wait(&log->changed, &log->lock);
        }
        Buffer lines = log->backlog;
        size_t dropped = log->dropped;
        closing = log->closing;
        log->backlog = (Buffer){0};
        log->dropped = 0;
        pthread_mutex_unlock(&log->lock);

        fwrite(buffer_slice(&lines).data, 1, lines.size, stderr);
        buffer_free(&lines);
        if (dropped) {
            log_message(log, "the log fell behind, and %zu lines were dropped", dropped);
        }
        usleep(closing ? 0 : GATHER_MICROSECONDS);
    }
    return NULL;
}

Log *log_create(Error *error) {
    Log *log = allocate(1, sizeof *log, error);
    if (!log) {
        return NULL;
    }
    *log = (Log){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    if (pthread_create(&log->writer, NULL, write_backlog, log) != 0) {
        error_set(error, ERROR_UNAVAILABLE, "cannot start the log's thread");
        free(log);
        return NULL;
    }
    return log;
}

void log_destroy(Log *log) {
    if (!log) {
        return;
    }
    pthread_mutex_lock(&log->lock);
    log->closing = true;
    pthread_cond_signal(&log->changed);
    pthread_mutex_unlock(&log->lock);
    pthread_join(log->writer, NULL);
    buffer_free(&log->backlog);
    free(log);
}

static void add_line(Log *log, const char *line, char *end) {
    *end++ = '\n';
    time_t now = time(NULL);
    pthread_mutex_lock(&log->lock);
    if (now != log->stamped) {
        struct tm parts;
        strftime(log->stamp, sizeof log->stamp, "%Y-%m-%dT%H:%M:%SZ ", gmtime_r(&now, &parts));
        log->stamped = now;
    }
    if (log->backlog.size == 0) {
        pthread_cond_signal(&log->changed);
    }
    if (log->backlog.size < MAX_BACKLOG) {
        buffer_append_text(&log->backlog, log->stamp);
        buffer_append(&log->backlog, line, (size_t)(end - line));
    } else {
        log->dropped++;
    }
    pthread_mutex_unlock(&log->lock);
}

// Writes bytes below `least`, or beyond ASCII, as in a URL.
static char *write_escaped(char *out, const char *text, size_t most, char least) {
    for (size_t i = 0; i < most && text[i]; i++) {
        unsigned char c = (unsigned char)text[i];
        if (c >= least && c <= '~') {
            *out++ = (char)c;
        } else {
            *out++ = '%';
            *out++ = "0123456789ABCDEF"[c >> 4];
            *out++ = "0123456789ABCDEF"[c & 15];
        }
    }
    return out;
}

void log_message(Log *log, const char *format, ...) {
    char message[MAX_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char line[LINE_ROOM];
    add_line(log, line, write_escaped(line, message, MAX_MESSAGE, ' '));
}

void log_request(Log *log, const char *address, const char *method, const char *path, int status,
                 size_t bytes, double seconds) {
    char line[LINE_ROOM];
    char *end = line;
    const char *words[] = {address, method, path};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        end = write_escaped(end, words[i], MAX_WORD, '!');
        *end++ = ' ';
    }
    end = number_write_int(end, status);
    *end++ = ' ';
    end = number_write_int(end, (int64_t)bytes);
    *end++ = ' ';
    end = number_write(end, (double)(int64_t)(seconds * 1e5) / 100);
    add_line(log, line, mempcpy(end, "ms", 2));
}
