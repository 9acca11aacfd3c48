#!/usr/bin/env bash
# Starts tourneyd on var/tourney.db. On an empty database, the reference solvers enter the boards.
set -euo pipefail
source scripts/common.sh

tourney=build/bin/tourney
token_file=var/organiser-token
log=var/tourneyd.log

# enter SOLVER COMPETITION...: registers the solver as a team, unless it is one already.
enter() {
    local solver=$1 team competition
    shift
    team=$("$tourney" team create "$solver" --json --token "$TOURNEY_ADMIN_TOKEN" 2>/dev/null) || return 0
    [[ $team =~ \"token\":\ ?\"([^\"]+)\" ]]
    for competition; do
        say "$solver enters $competition"
        "$tourney" solve "$solver" --competition "$competition" --token "${BASH_REMATCH[1]}"
    done
}

# Reads the server's standard output.
welcome() {
    local line
    while read -r line; do
        echo "$line"
        [[ $line == *"listening on "* ]] || continue
        export TOURNEY_URL=${line##* }
        echo "The organiser's token is $TOURNEY_ADMIN_TOKEN"
        enter alns ai4tsp-track1-validation ai4tsp-track1-test
        enter planner ai4tsp-track1-validation ai4tsp-track1-test practice-live
        "$tourney" leaderboard ai4tsp-track1-test
        say "Open $TOURNEY_URL. Requests are logged in $log, and Ctrl-C stops the server."
    done
    [[ -n ${TOURNEY_URL:-} ]] || tail -n 1 "$log" >&2
}

mkdir -p var
if [[ -z ${TOURNEY_ADMIN_TOKEN:-} ]]; then
    [[ -s $token_file ]] || (umask 077 && od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$token_file")
    TOURNEY_ADMIN_TOKEN=$(<"$token_file")
fi
export TOURNEY_ADMIN_TOKEN
unset TOURNEY_URL

# The server replaces this shell, so that signals reach it directly. A solver that fails or is
# interrupted must not end the reader of its output.
exec build/bin/tourneyd --db var/tourney.db "$@" > >(welcome || true) 2>>"$log"
