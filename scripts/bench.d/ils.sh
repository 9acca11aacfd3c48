#!/usr/bin/env bash
# ILS on the 109 OPTW instances, beside the ILS column of Gama and Fernandes.
set -euo pipefail
source scripts/bench_data.sh
serve_published optw

published_mean() {
    tourney competition show "$1" --json | python3 -c '
import json, sys
print(next(row["score"] for row in json.load(sys.stdin)["references"] if row["name"] == "ils"))'
}

TIMEFORMAT=%U
for family in solomon cordeau gavalas; do
    for keep in true false; do
        { time tourney solve ils --competition "optw-$family" --param "keep_a_visit=$keep" \
            --json >"$SCRATCH/entry" 2>/dev/null; } 2>"$SCRATCH/seconds"
        awk -v label="$family, keep_a_visit=$keep" -v paper="$(published_mean "optw-$family")" \
            -v ours="$(json_field score <"$SCRATCH/entry")" \
            -v count="$(json_field covered <"$SCRATCH/entry")" '
            { printf "%-28s %7.2f  paper %7.2f  %+5.2f%%  %3.0f CPU-ms an instance\n",
                     label, ours, paper, 100 * (ours / paper - 1), 1000 * $1 / count }
            ' "$SCRATCH/seconds"
    done
done

as_organiser competition create generated --problem optw --mode tour >/dev/null
as_organiser instances generate generated --nodes 50,100,200 --count 50 --seed 1 >/dev/null
for keep in true false; do
    printf '%-28s %7.2f\n' "generated, keep_a_visit=$keep" "$(tourney solve ils --json \
        --competition generated --param "keep_a_visit=$keep" | json_field score)"
done
