// The commands that are more than one request. commands.c says what each takes.
#pragma once

#include "client/command/command.h"

typedef bool Action(Invocation *invocation, Error *error);

Action run_login, run_logout, run_whoami, run_register, run_on_team, run_rotate_token,
    run_rotate_own_token;
Action run_generate, run_check;
Action run_solve, run_bound, run_train, run_solvers;
Action run_submit, run_leaderboard, run_download, run_export, run_backup;
Action run_add_instances, run_import_ai4tsp, run_import_benchmark, run_verify, run_restore;
Action run_help, run_version, run_manual, run_complete;
