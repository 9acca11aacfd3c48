// The forms of a `tour` mode file: one solution, a JSON object from instance name to solution, or
// an archive of either.
#include "base/fields.h"
#include "base/file_list.h"
#include "base/text.h"
#include "sim/referee/modes.h"

enum {
    MAX_UNPACKED_BYTES = 64 << 20,
    MAX_ARCHIVE_ENTRIES = 3 * MAX_MEMBERS, // macOS adds one for each file
    MAX_JSON_BYTES = 8 << 20,              // its tree takes up to 30 times as much
};

typedef struct {
    const Entry *entry;
    Arena *arena;
    Answer *answers;
} Reader;

static void release_solution(void *solution) {
    solution_free(solution);
}

static Answer *start_answer(Reader *reader, int position, Error *error) {
    Answer *answer = &reader->answers[position];
    answer->instance = roster_instance(reader->entry->roster, position, reader->arena, error);
    return answer->instance && arena_own(reader->arena, &answer->solution, release_solution, error)
               ? answer
               : NULL;
}

// The array inside {"tour": ...} or {"routes": ...}, or NULL.
static const json_t *wrapped_solution(const json_t *json) {
    const json_t *tour = json_object_get(json, "tour");
    return json_object_size(json) != 1 ? NULL : tour ? tour : json_object_get(json, "routes");
}

// From `json` if there is one, and otherwise from the text of a solution file.
static bool read_answer(Reader *reader, int position, const json_t *json, Slice file,
                        Error *error) {
    Answer *answer = start_answer(reader, position, error);
    if (!answer) {
        return false;
    }
    const Problem *problem = answer->instance->problem;
    const json_t *array = wrapped_solution(json) ? wrapped_solution(json) : json;
    bool ok = array ? solution_from_json(&answer->solution, array, error)
                    : problem->read_solution(answer->instance, file, &answer->solution, error);
    return (ok && problem->validate(answer->instance, &answer->solution, error)) ||
           fail_at(error, "%s", reader->entry->roster->members[position].name);
}

// Leaves `*json` NULL if the file does not start as a JSON object does.
static bool parse_if_object(Slice file, Arena *arena, json_t **json, Error *error) {
    Buffer text = {0};
    bool ok = text_decode(file, &text, error);
    if (ok && slice_starts_with(slice_trim(buffer_slice(&text)), "{")) {
        ok =
            text.size <= MAX_JSON_BYTES ||
            fail(error, ERROR_TOO_LARGE,
                 "a JSON file of solutions may have %d MB; send an archive of one file an instance",
                 MAX_JSON_BYTES >> 20);
        *json = ok ? arena_own_json(arena, fields_parse(buffer_slice(&text), error), error) : NULL;
        ok = *json != NULL;
    }
    buffer_free(&text);
    return ok;
}

static bool find_position(const Reader *reader, const char *name, int *position, Error *error) {
    const char *only = reader->entry->lone_instance;
    if (only && strcmp(name, only) != 0) {
        return fail(error, ERROR_INVALID,
                    "the file names \"%.64s\", but was sent for \"%.64s\" alone", name, only);
    }
    return roster_require(reader->entry->roster, name, position, error);
}

static bool read_named_solutions(Reader *reader, json_t *json, Error *error) {
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (json, name, value) {
        int position = 0;
        if (!find_position(reader, name, &position, error) ||
            !read_answer(reader, position, value, (Slice){0}, error)) {
            return false;
        }
    }
    return json_object_size(json) > 0 ||
           fail(error, ERROR_INVALID, "the file is an empty object, with no solution");
}

static bool find_lone_position(const Reader *reader, const ListedFile *file, int *position,
                               Error *error) {
    const Roster *roster = reader->entry->roster;
    if (reader->entry->lone_instance) {
        return roster_require(roster, reader->entry->lone_instance, position, error);
    }
    if (roster->count == 1) {
        *position = 0;
        return true;
    }
    if (memchr(file->content.data, '{', file->content.size)) {
        return fail(error, ERROR_INVALID,
                    "a JSON file must start with {, with no comment before it");
    }
    if (*file->path) {
        return roster_require(roster, file->stem, position, error);
    }
    return fail(error, ERROR_INVALID,
                "the file is one solution, and the competition has %d instances: name its instance "
                "(?instance=NAME), or send a JSON object or an archive",
                roster->count);
}

static bool read_only_file(Reader *reader, const ListedFile *file, Error *error) {
    if (slice_trim(file->content).size == 0) {
        return fail(error, ERROR_INVALID, "the file is empty");
    }
    json_t *json = NULL;
    if (!parse_if_object(file->content, reader->arena, &json, error)) {
        return false;
    }
    bool one_solution = !json || (wrapped_solution(json) &&
                                  roster_find(reader->entry->roster,
                                              json_object_iter_key(json_object_iter(json))) < 0);
    if (!one_solution) {
        return read_named_solutions(reader, json, error);
    }
    int position = 0;
    return find_lone_position(reader, file, &position, error) &&
           read_answer(reader, position, json, file->content, error);
}

static bool read_one_of_many(Reader *reader, const ListedFile *file, Error *error) {
    int position = 0;
    json_t *json = NULL;
    return find_position(reader, file->stem, &position, error) &&
           parse_if_object(file->content, reader->arena, &json, error) &&
           read_answer(reader, position, json, file->content, error);
}

static bool read_files(Reader *reader, const FileList *list, Error *error) {
    for (int i = 0; i < list->count; i++) {
        const ListedFile *file = &list->files[i];
        if (!(list->count == 1 ? read_only_file : read_one_of_many)(reader, file, error)) {
            return list->is_archive && fail_at(error, "%.100s", file->path);
        }
    }
    return true;
}

Answer *answers_read(const Entry *entry, Arena *arena, Error *error) {
    Reader reader = {entry, arena,
                     arena_allocate(arena, (size_t)entry->roster->count, sizeof(Answer), error)};
    const UnpackLimits limits = {MAX_UNPACKED_BYTES, MAX_ARCHIVE_ENTRIES};
    FileList list = {0};
    bool ok = reader.answers && file_list_unpack(&list, entry->file, limits, error) &&
              read_files(&reader, &list, error);
    file_list_free(&list);
    return ok ? reader.answers : NULL;
}
