#!/usr/bin/env bash
# The Track 1 methods on the two boards of 2021, their ablations, and convexers on Track 2.
#
# PARTS chooses among "test validation ablation track2", SOLVERS among the four methods, and SEEDS
# is the number of seeds (10 on the test board and 3 elsewhere).
set -euo pipefail
source scripts/bench_data.sh
start_scratch_server

server_cpu() {
    awk -v hertz="$(getconf CLK_TCK)" '{ print ($14 + $15) / hertz }' "/proc/$scratch_server_pid/stat"
}

# measure COMPETITION SEEDS TARGET SOLVER [OPTION...]: a run counts if it is within 0.005 of TARGET.
measure() {
    local competition=$1 seeds=${SEEDS:-$2} target=$3 seed before TIMEFORMAT='%R %U %S'
    shift 3
    [[ " ${SOLVERS:-$1} " == *" $1 "* ]] || return 0
    for ((seed = 1; seed <= seeds; seed++)); do
        before=$(server_cpu)
        { time tourney solve "$@" --competition "$competition" --seed "$seed" --json \
            >"$SCRATCH/entry" 2>"$SCRATCH/notes"; } 2>"$SCRATCH/time" ||
            { cat "$SCRATCH/notes" >&2 && return 1; }
        echo "$(json_field score <"$SCRATCH/entry") $(<"$SCRATCH/time") $before $(server_cpu)"
    done >"$SCRATCH/runs"
    echo "$competition: $* $(grep -om1 'screening.*' "$SCRATCH/notes" | sed 's/.*/(&)/' || true)"
    awk -v target="$target" '
        { scores = scores sprintf(" %.4f", $1); total += $1; reached += $1 >= target - 0.005
          wall += $2; cpu += $3 + $4 + $6 - $5 }
        END { printf "  %d of %d reach %s; mean %.4f; a run takes %.1f s, and %.1f s of CPU with the server\n  %s\n",
                     reached, NR, target, total / NR, wall / NR, cpu / NR, scores }' "$SCRATCH/runs"
}

part_test() {
    for solver in convexers margaridinhas zli; do
        measure ai4tsp-track1-test 10 11.32 "$solver"
    done
    measure ai4tsp-track1-test 3 11.32 bo
}

part_validation() {
    measure ai4tsp-track1-validation 3 7.81 convexers
    measure ai4tsp-track1-validation 3 7.5338 margaridinhas
    measure ai4tsp-track1-validation 3 8.4045 zli
    measure ai4tsp-track1-validation 3 8.4045 bo
}

part_ablation() {
    measure ai4tsp-track1-test 3 11.32 margaridinhas -p warm_starts=0
    measure ai4tsp-track1-test 3 11.32 zli -p classifier=false -p kriging=false
    measure ai4tsp-track1-test 3 11.32 bo -p random_evaluations=100
    # Every form of convexers solves the test board, so it needs harder instances and less effort.
    as_organiser competition create generated --problem opswtw --mode tour >/dev/null
    as_organiser instances generate generated --nodes 200 --count 100 --seed 1 >/dev/null
    measure generated 1 0 convexers -p effort=20
    for part in autoencoder reactive relinking exact; do
        measure generated 1 0 convexers -p effort=20 -p "$part=false"
    done
}

part_track2() {
    import_track2
    as_organiser competition create fixed-tours --problem opswtw --mode tour >/dev/null
    as_organiser instances add fixed-tours "$track2_archive" >/dev/null
    SEEDS=1 measure fixed-tours 1 10.78 convexers -p effort=100
    SEEDS=1 measure ai4tsp-track2-test 1 10.8106 convexers -p effort=100
}

for part in ${PARTS:-test validation ablation track2}; do
    "part_$part"
done
