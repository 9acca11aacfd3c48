#!/usr/bin/env bash
# HEA, RLHEA and DQN-HH on a sample of their instances, with each learning part off in turn.
set -euo pipefail
source scripts/bench_data.sh
serve_published cop llrp ctop

# ablate "PARAMETER..." ARGUMENT...: one table with every part on, then one with each off.
ablate() {
    local part parts=$1
    shift
    python3 scripts/published_table.py "$@"
    for part in $parts; do
        python3 scripts/published_table.py "$@" --param "$part=false" | sed -n "2s/$/, $part off/p"
    done
}

ablate "learning adaptive" hea "$data/cop" B --every 5 --seconds 3
ablate "learning oscillation" rlhea "$data/llrp" tuzun --minimised --every 2 --seconds 1
ablate "learning novelty" dqn-hh "$data/ctop" large2 large3 --reference previous_best_known \
    --every 8 --seconds 3
