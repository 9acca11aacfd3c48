#include "solvers/framework/models.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static bool is_in(const char *folder, const char *below, const char *name, Buffer *path) {
    if (!folder) {
        return false;
    }
    buffer_clear(path);
    buffer_printf(path, "%s%s%s", folder, below, name);
    return !path->failed && access(path->data, F_OK) == 0;
}

static const char *program_folder(char path[PATH_MAX]) {
    char *slash = realpath("/proc/self/exe", path) ? strrchr(path, '/') : NULL;
    if (!slash) {
        return NULL;
    }
    *slash = '\0';
    return path;
}

bool model_find(const char *name, Buffer *path, Error *error) {
    if (strchr(name, '/')) {
        return is_in("", "", name, path) || fail_errno(error, "%s", name);
    }
    // The installed folder is found from the program, so that an installation can be moved.
    char program[PATH_MAX];
    return is_in(getenv("TOURNEY_MODELS"), "/", name, path) ||
           is_in(program_folder(program), "/" MODELS_FROM_PROGRAM "/", name, path) ||
           is_in(MODELS_IN_SOURCE, "/", name, path) || is_in(".", "/", name, path) ||
           fail(error, ERROR_NOT_FOUND,
                "cannot find the model %s: set TOURNEY_MODELS to its folder", name);
}
