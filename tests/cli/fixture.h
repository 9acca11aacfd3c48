// A server with a team, for each test of the command.
#pragma once

#include "tests/support/command.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

extern TestServer server;
extern const char *team_token; // of the team "ants"

void fixture_start(void);
void fixture_stop(void);

#define CLI_SUITE(name) TestSuite(name, .init = fixture_start, .fini = fixture_stop)

// Each requires success.
#define as_nobody(...) expect_exit(tourney(&server, NULL, __VA_ARGS__), 0)
#define as_team(...) expect_exit(tourney(&server, team_token, __VA_ARGS__), 0)
#define as_organiser(...) expect_exit(tourney(&server, ORGANISER_TOKEN, __VA_ARGS__), 0)

#define expect_text(text, part) check_text(text, part, __FILE__, __LINE__)
void check_text(const char *text, const char *part, const char *file, int line);

// Files in the folder where the command runs.
const char *scratch_path(const char *name);
void scratch_write(const char *name, const char *content);

// Creates the competition "cup" with these options, and three instances of 20 nodes.
void create_cup(const char *options);
