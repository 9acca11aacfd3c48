#include "base/path.h"

#include "base/text.h"

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

Slice path_stem(const char *path) {
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? (Slice){name, (size_t)(dot - name)} : slice_of(name);
}

static bool is_among(Slice name, const char *list) {
    Slice rest = slice_of(list);
    for (Slice word; words_next(&rest, &word);) {
        if (word.size == name.size && strncasecmp(word.data, name.data, name.size) == 0) {
            return true;
        }
    }
    return false;
}

bool path_is_litter(const char *path) {
    for (Slice rest = slice_of(path); rest.size > 0;) {
        if (is_among(slice_cut(&rest, '/'),
                     "__MACOSX __pycache__ .git .ipynb_checkpoints Thumbs.db desktop.ini")) {
            return true;
        }
    }
    const char *name = path_name(path);
    return name[0] == '\0' || name[0] == '.' || slice_starts_with(slice_of(name), "~$");
}

bool path_is_document(const char *path) {
    Slice stem = path_stem(path);
    return is_among(stem, "README LICENSE LICENCE COPYING") ||
           is_among(slice_of(stem.data + stem.size), ".md .pdf");
}
