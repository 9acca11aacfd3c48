#!/usr/bin/env bash
# HEA on the two COP sets, in 90 minutes. TOURNEY_BENCH_SECONDS shortens the runs.
set -euo pipefail
source scripts/bench_data.sh
serve_published cop

python3 scripts/published_table.py hea "$data/cop" A --every 8 --seconds "${TOURNEY_BENCH_SECONDS:-10}"
python3 scripts/published_table.py hea "$data/cop" B --seconds "${TOURNEY_BENCH_SECONDS:-60}"
