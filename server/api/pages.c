#include "server/api/pages.h"

#include "base/embedded.h"

extern const EmbeddedFile page_files[];

// Nothing inline and nothing from another host. With no Trusted Types policy allowed, the browser
// also refuses to parse any string as markup, so users' text cannot become any.
static const char content_policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'";

static const struct {
    const char *extension;
    const char *type;
} media_types[] = {
    {".html", "text/html; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".svg", "image/svg+xml"},
};

static const char *media_type_of(const char *name) {
    const char *extension = strrchr(name, '.');
    for (size_t i = 0; extension && i < COUNT_OF(media_types); i++) {
        if (strcmp(extension, media_types[i].extension) == 0) {
            return media_types[i].type;
        }
    }
    return "application/octet-stream";
}

static bool serve(Exchange *exchange, const char *name, Error *error) {
    const EmbeddedFile *file = page_files;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    if (!file->name) {
        return fail(error, ERROR_NOT_FOUND, "the pages have no file %s", name);
    }
    Buffer *body = exchange_reply(exchange, 200, media_type_of(name));
    buffer_append(body, file->content.data, file->content.size);
    exchange_tag_reply(exchange);
    exchange_add_header(exchange, "Content-Security-Policy", content_policy);
    exchange_add_header(exchange, "Referrer-Policy", "no-referrer");
    return true;
}

bool home_page_get(Request *request, Error *error) {
    return serve(request->exchange, "index.html", error);
}

bool page_file_get(Request *request, Error *error) {
    return serve(request->exchange, request->path_values[0], error);
}
