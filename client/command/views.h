// How each reply looks to people.
#pragma once

#include "client/command/command.h"

View show_identity, show_team, show_teams, show_settings, show_audit, show_file, show_version;
View show_competition, show_competitions, show_instances, show_additions, show_quota;
View show_submission, show_submissions, show_attempts, show_leaderboard, show_comparison;
View show_check, show_rescoring, show_verdict, show_bounds, show_solvers;
