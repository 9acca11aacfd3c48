#!/usr/bin/env bash
# HEA on the two COP sets, in 90 minutes. TOURNEY_BENCH_SECONDS shortens the runs.
set -euo pipefail
data=${TOURNEY_DATA:-../shared/data}/cop
if [[ ! -f $data/published.csv ]]; then
    echo "skipped: no $data/published.csv"
    exit
fi
source scripts/scratch_server.sh
start_scratch_server
as_organiser import cop "$data" >/dev/null

python3 scripts/published_table.py hea "$data" A --every 8 --seconds "${TOURNEY_BENCH_SECONDS:-10}"
python3 scripts/published_table.py hea "$data" B --seconds "${TOURNEY_BENCH_SECONDS:-60}"
