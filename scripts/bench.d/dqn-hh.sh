#!/usr/bin/env bash
# DQN-HH on the 130 large CTOP instances, in 65 minutes. TOURNEY_BENCH_SECONDS shortens the runs.
set -euo pipefail
data=${TOURNEY_DATA:-../shared/data}/ctop
if [[ ! -f $data/published.csv ]]; then
    echo "skipped: no $data/published.csv"
    exit
fi
source scripts/scratch_server.sh
start_scratch_server
as_organiser import ctop "$data" >/dev/null

python3 scripts/published_table.py dqn-hh "$data" large1 large2 large3 \
    --reference previous_best_known --seconds "${TOURNEY_BENCH_SECONDS:-30}"
