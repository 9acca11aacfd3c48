#!/usr/bin/env bash
# RLHEA on the 76 LLRP instances, in 40 minutes. TOURNEY_BENCH_SECONDS shortens the runs.
set -euo pipefail
source scripts/bench_data.sh
serve_published llrp

python3 scripts/published_table.py rlhea "$data/llrp" tuzun prodhon barreto --minimised --small 50 \
    --seconds "${TOURNEY_BENCH_SECONDS:-30}"
