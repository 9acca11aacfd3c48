// The OpenAPI document, merged from the files of openapi/.
#include "base/embedded.h"
#include "server/api/resources.h"

extern const EmbeddedFile openapi_files[];

bool openapi_get(Request *request, Error *error) {
    Arena *arena = &request->context.arena;
    json_t *document = NULL;
    for (const EmbeddedFile *file = openapi_files; file->name; file++) {
        json_t *part = arena_own_json(arena, fields_parse(file->content, error), error);
        if (!part) {
            return fail_at(error, "%s", file->name);
        }
        if (document && json_object_update_recursive(document, part) != 0) {
            return fail(error, ERROR_UNAVAILABLE, "out of memory for the document");
        }
        document = document ? document : part;
    }
    emit_tree(request_reply(request, 200), NULL, document);
    return true;
}
