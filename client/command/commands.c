// The table of commands.
#include "client/command/actions.h"
#include "client/command/views.h"

#define SOLVER_OPTIONS "seed time-limit threads param preset"
#define PAGE_OPTIONS "limit before"
#define FILE_OPTIONS "vehicles max-depots capacity max-duration service-counts decimals"
#define RULE_OPTIONS                                                                        \
    "title event description samples exact rng seed skip generator-noise precision counts " \
    "opens-at closes-at frozen-at daily-quota total-quota refusals-per-minute attempt-seconds"

#define COMPETITION "/v1/competitions/{competition}"

static const Command taking_part[] = {
    {"login", "[SERVER]", "Save a server's address and your token", .run = run_login,
     .view = show_identity, .offline = true},
    {"logout", NULL, "Forget them", .run = run_logout, .offline = true},
    {"register", "NAME", "Register a team, where that is open, and log in",
     .route = "POST /v1/teams", .run = run_register, .view = show_team},
    {"whoami", NULL, "Say whose token is in use", .run = run_whoami, .view = show_identity},
    {"competition list", NULL, "List the competitions", .route = "GET /v1/competitions",
     .view = show_competitions},
    {"competition show", "COMPETITION", "Show a competition's rules and state",
     .route = "GET " COMPETITION, .view = show_competition},
    {"instances list", "COMPETITION", "List a competition's instances",
     .route = "GET " COMPETITION "/instances", .view = show_instances},
    {"instances download", "COMPETITION [INSTANCE]", "Save them as a zip file, or print one",
     "output", "GET " COMPETITION "/instances?format=zip", .run = run_download, .view = show_file},
    {"generate", NULL, "Print a generated instance, with no server", "n-nodes! seed problem output",
     .run = run_generate, .offline = true},
    {"check", "FILE", "Score a solution without entering it",
     "competition instance n-nodes instance-seed instance-file matrix problem samples exact rng "
     "seed skip " FILE_OPTIONS,
     .run = run_check, .view = show_check},
    {"submit", "FILE", "Enter a file, plain or packed", "competition! instance dry-run",
     .run = run_submit, .view = show_submission},
    {"quota", "COMPETITION", "Show how many entries your team has left",
     .route = "GET " COMPETITION "/quota", .view = show_quota},
    {"attempt list", "COMPETITION", "List live attempts", .route = "GET " COMPETITION "/attempts",
     .view = show_attempts},
    {"attempt finish", "ATTEMPT", "Enter a live attempt as it stands",
     .route = "POST /v1/attempts/{attempt}/finish", .view = show_submission},
    {0},
};

static const Command solving[] = {
    {"solvers", "[SOLVER]", "List the methods and their parameters", .run = run_solvers,
     .view = show_solvers, .offline = true},
    {"solve", "SOLVER", "Run a solver on a competition, and enter its result",
     "competition! instances " SOLVER_OPTIONS " output no-submit", .run = run_solve,
     .view = show_submission},
    {"bound", "SOLVER", "Compute how good an entry can be on each instance",
     "competition! instances " SOLVER_OPTIONS " attach", .run = run_bound, .view = show_bounds},
    {"train", "SOLVER", "Train or tune a solver on generated instances",
     SOLVER_OPTIONS " output resume", .run = run_train, .view = show_file},
    {0},
};

static const Command results[] = {
    {"leaderboard", "COMPETITION", "Show the leaderboard", "csv public",
     "GET " COMPETITION "/leaderboard", .run = run_leaderboard, .view = show_leaderboard},
    {"submission list", "COMPETITION", "List submissions, newest first", "team-id " PAGE_OPTIONS,
     "GET " COMPETITION "/submissions", .view = show_submissions},
    {"submission show", "SUBMISSION", "Show a submission's scores",
     .route = "GET /v1/submissions/{submission}", .view = show_submission},
    {"compare", "A B", "Compare two submissions, with a 95% interval", .route = "GET /v1/compare",
     .view = show_comparison},
    {"export", "COMPETITION", "Save the bundle from which every score can be recomputed", "output",
     "GET " COMPETITION "/export", .run = run_export, .view = show_file},
    {"verify", "BUNDLE", "Recompute every score and rank of a bundle, with no server", "threads",
     .run = run_verify, .view = show_verdict, .offline = true},
    {0},
};

static const Command organising[] = {
    {"competition create", "ID", "Create a competition", "problem mode " RULE_OPTIONS,
     "POST /v1/competitions", "{\"problem\": \"opswtw\", \"mode\": \"tour\"}",
     .view = show_competition},
    {"competition edit", "COMPETITION", "Change its rules, dates or quotas", RULE_OPTIONS,
     "PATCH " COMPETITION, .view = show_competition},
    {"competition freeze", "COMPETITION", "Hide results from now on from other teams", NULL,
     "PATCH " COMPETITION, "{\"frozen_at\": \"now\"}", .view = show_competition},
    {"competition thaw", "COMPETITION", "Show them again", NULL, "PATCH " COMPETITION,
     "{\"frozen_at\": null}", .view = show_competition},
    {"competition close", "COMPETITION", "Close it now, which reveals its secret", NULL,
     "PATCH " COMPETITION, "{\"closes_at\": \"now\"}", .view = show_competition},
    {"competition delete", "COMPETITION", "Delete one that has no entries",
     .route = "DELETE " COMPETITION},
    {"instances add", "COMPETITION PATH...", "Add instances from files, folders or an archive",
     "name best-known " FILE_OPTIONS, "POST " COMPETITION "/instances", .run = run_add_instances,
     .view = show_additions},
    {"instances generate", "COMPETITION", "Add generated instances, of sizes such as 20,50",
     "n-nodes! count seed", "POST " COMPETITION "/generate", .view = show_additions},
    {"instances remove", "COMPETITION INSTANCE", "Remove an instance, while there is no entry",
     .route = "DELETE " COMPETITION "/instances/{instance}"},
    {"import ai4tsp", "ARCHIVE", "Make the Track 2 competitions of 2021 from an official archive",
     "phase!", .run = run_import_ai4tsp, .view = show_competitions},
    {"import", "PROBLEM FOLDER", "Make competitions from a benchmark and its published.csv",
     .run = run_import_benchmark, .view = show_competitions},
    {"registration open", NULL, "Let anyone register a team", NULL, "PATCH /v1/settings",
     "{\"registration\": \"open\"}", .view = show_settings},
    {"registration invited", NULL, "Let only the organiser do so", NULL, "PATCH /v1/settings",
     "{\"registration\": \"invited\"}", .view = show_settings},
    {"team create", "NAME", "Register a team, and show its token once", .route = "POST /v1/teams",
     .view = show_team},
    {"team list", NULL, "List the teams", .route = "GET /v1/teams", .view = show_teams},
    {"team rename", "TEAM NAME", "Rename a team, given by name or id",
     .route = "PATCH /v1/teams/{team}", .run = run_on_team, .view = show_team},
    {"team rotate-token", "[TEAM]", "Replace a team's token, or your own",
     .route = "POST /v1/teams/{team}/token", .run = run_rotate_token, .view = show_team},
    {"organiser rotate-token", NULL,
     "Replace the organiser's token, unless the environment sets it",
     .route = "POST /v1/organiser/token", .run = run_rotate_own_token, .view = show_team},
    {"team disqualify", "TEAM", "Take a team off every board", "reason", "PATCH /v1/teams/{team}",
     "{\"disqualified\": true}", .run = run_on_team, .view = show_team},
    {"team reinstate", "TEAM", "Put it back", NULL, "PATCH /v1/teams/{team}",
     "{\"disqualified\": false}", .run = run_on_team, .view = show_team},
    {"submission disqualify", "SUBMISSION", "Take a submission off its board", "reason",
     "PATCH /v1/submissions/{submission}", "{\"disqualified\": true}", .view = show_submission},
    {"submission reinstate", "SUBMISSION", "Put it back", NULL,
     "PATCH /v1/submissions/{submission}", "{\"disqualified\": false}", .view = show_submission},
    {"rescore", "COMPETITION", "Preview, or apply, a new scoring of every submission",
     "apply samples exact skip", "POST " COMPETITION "/rescore", .view = show_rescoring},
    {"audit", "[COMPETITION]", "Show the audit log, newest first", PAGE_OPTIONS, "GET /v1/audit",
     .view = show_audit},
    {"backup", "[OUTPUT]", "Save a consistent copy of the running server's database",
     .route = "GET /v1/backup", .run = run_backup, .view = show_file},
    {"restore", "BACKUP", "Check a backup, and make a new database from it", "db!",
     .run = run_restore, .view = show_file, .offline = true},
    {0},
};

static const Command about[] = {
    {"help", "[COMMAND...]", "Describe the commands, or one", .run = run_help, .offline = true},
    {"version", NULL, "Print the version", .run = run_version, .view = show_version,
     .offline = true},
    {"manual", NULL, "Print the manual page, in roff", "output", .run = run_manual,
     .offline = true},
    {"complete", "WORD...", "List what the last word could be, for the shell", .run = run_complete,
     .offline = true},
    {0},
};

const CommandGroup command_groups[] = {
    {"Taking part", taking_part}, {"Solvers", solving}, {"Results", results},
    {"Organising", organising},   {"About", about},     {0},
};
