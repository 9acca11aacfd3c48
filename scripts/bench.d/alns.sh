#!/usr/bin/env bash
# ALNS on the Track 1 test board, over ten seeds for each setting. The paper reports 6.91.
set -euo pipefail
source scripts/scratch_server.sh
start_scratch_server

# measure LABEL [OPTION...]
measure() {
    local label=$1 seed start=$SECONDS
    shift
    for seed in {1..10}; do
        tourney solve alns --competition ai4tsp-track1-test --seed "$seed" --json "$@" |
            json_field score
    done | sort -g >"$SCRATCH/scores"
    awk -v label="$label" -v seconds=$((SECONDS - start)) '
        NR == 1 { worst = $1 } { total += $1; best = $1 }
        END { printf "%-20s mean %7.3f  worst %7.3f  best %7.3f  %4.1f s a run\n",
                     label, total / NR, worst, best, seconds / NR }' "$SCRATCH/scores"
}

measure "100 iterations"
measure "--preset published" --preset published
measure "--time-limit 10" --time-limit 10
