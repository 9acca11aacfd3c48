#!/usr/bin/env bash
# DQN-HH on the 130 large CTOP instances, in 65 minutes. TOURNEY_BENCH_SECONDS shortens the runs.
set -euo pipefail
source scripts/bench_data.sh
serve_published ctop

python3 scripts/published_table.py dqn-hh "$data/ctop" large1 large2 large3 \
    --reference previous_best_known --seconds "${TOURNEY_BENCH_SECONDS:-30}"
