#!/usr/bin/env bash
# The learned policies on the 1,000 test instances of Track 2, as the server scores them.
set -euo pipefail
source scripts/bench_data.sh
start_scratch_server
import_track2

# enter LABEL ARGUMENT...: solves, prints the scores by size, and leaves the submission in `entry`.
enter() {
    local label=$1 TIMEFORMAT='%U %S'
    shift
    { time tourney solve "$@" --competition ai4tsp-track2-test --json \
        >"$SCRATCH/entry" 2>/dev/null; } 2>"$SCRATCH/seconds"
    python3 -c '
import json, sys
entry = json.load(sys.stdin)
sizes = " ".join("%8.3f" % size["score"] for size in entry["by_size"])
seconds = sum(map(float, sys.argv[2].split()))
print("%-22s %s  all %8.3f  %4.0f CPU s" % (sys.argv[1], sizes, entry["score"], seconds))
' "$label" "$(<"$SCRATCH/seconds")" <"$SCRATCH/entry"
}

tourney train nco --param updates=0 --output "$SCRATCH/untrained" >/dev/null 2>&1
enter "nco, untrained" nco --param "weights=$SCRATCH/untrained/nco.safetensors"
enter nco nco
enter ratel ratel
enter "riseup, greedy" riseup --preset greedy
enter "with active search" riseup --preset search
searched=$(json_field id <"$SCRATCH/entry")
enter "with rollouts" riseup
tourney compare "$(json_field id <"$SCRATCH/entry")" "$searched"
