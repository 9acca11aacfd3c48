#!/usr/bin/env bash
# The solvers of the other problems on the Track 1 test board, with one thread and 30 s each.
set -euo pipefail
source scripts/scratch_server.sh
start_scratch_server

TIMEFORMAT='%R s'
for solver in hea rlhea dqn-hh pointer ils; do
    { time tourney solve "$solver" --competition ai4tsp-track1-test --threads 1 --time-limit 30 \
        --json >"$SCRATCH/entry"; } 2>"$SCRATCH/notes"
    printf '%-8s %7.3f in %s\n' "$solver" "$(json_field score <"$SCRATCH/entry")" \
        "$(tail -n 1 "$SCRATCH/notes")"
done
