#!/usr/bin/env bash
# The planner on the 2021 boards, and its expected score beside its bound. Times are CPU time.
set -euo pipefail
source scripts/bench_data.sh
start_scratch_server

# measured COMMAND...: runs it, and prints its CPU time and peak memory on standard error.
measured() {
    python3 -c '
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(f"{used.ru_utime + used.ru_stime:.1f} s, {used.ru_maxrss / 1024:.0f} MB", file=sys.stderr)
' "$@"
}

# enter COMPETITION
enter() {
    local score
    score=$(measured tourney solve planner --competition "$1" --json 2>"$SCRATCH/used" |
        json_field score) || { cat "$SCRATCH/used" >&2 && return 1; }
    printf '%-26s %9.5f in %s\n' "$1" "$score" "$(tail -n 1 "$SCRATCH/used")"
}

# enter_track1 PHASE NODES SEED
enter_track1() {
    enter "ai4tsp-track1-$1"
    as_organiser competition create "exact-$1" --problem opswtw --mode tour >/dev/null
    as_organiser instances generate "exact-$1" --nodes "$2" --count 1 --seed "$3" >/dev/null
    enter "exact-$1"
}

enter_track1 test 65 6537855
enter_track1 validation 55 3119615

echo "Generated instances"
"$BUILD/bin/bench-planner"

import_track2
enter ai4tsp-track2-test
echo "Track 2 test instances"
measured "$BUILD/bin/bench-planner" "$track2_archive"
