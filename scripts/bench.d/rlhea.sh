#!/usr/bin/env bash
# RLHEA on the 76 LLRP instances, in 40 minutes. TOURNEY_BENCH_SECONDS shortens the runs.
set -euo pipefail
data=${TOURNEY_DATA:-../shared/data}/llrp
if [[ ! -f $data/published.csv ]]; then
    echo "skipped: no $data/published.csv"
    exit
fi
source scripts/scratch_server.sh
start_scratch_server
as_organiser import llrp "$data" >/dev/null

python3 scripts/published_table.py rlhea "$data" tuzun prodhon barreto --minimised --small 50 \
    --seconds "${TOURNEY_BENCH_SECONDS:-30}"
