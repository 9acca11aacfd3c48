#include "fixture.h"

TestServer server;
const char *team_token;

void fixture_start(void) {
    server_start(&server, NULL);
    team_token = http_team(&server, "ants");
}

void fixture_stop(void) {
    server_stop(&server);
}

void check_text(const char *text, const char *part, const char *file, int line) {
    cr_assert(strstr(text, part), "%s:%d: no \"%s\" in:\n%s", file, line, part, text);
}

const char *scratch_path(const char *name) {
    return text_of("%s/%s", server.folder, name);
}

void scratch_write(const char *name, const char *content) {
    Error error;
    cr_assert(slice_write_file(slice_of(content), scratch_path(name), &error), "%s", error.message);
}

void create_cup(const char *options) {
    as_organiser("competition create cup %s", options);
    as_organiser("instances generate cup --nodes 20 --count 3 --seed 1");
}
