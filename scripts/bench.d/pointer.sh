#!/usr/bin/env bash
# The pointer network on the OPTW benchmarks and on generated tourists, beside ILS.
set -euo pipefail
data=${TOURNEY_DATA:-../shared/data}/optw
if [[ ! -f $data/published.csv ]]; then
    echo "skipped: no $data/published.csv"
    exit
fi
for assignments in "beams=1 dominance=false" "dominance=false" ""; do
    "$BUILD/bin/bench-pointer" "$data" paper "$assignments"
done
"$BUILD/bin/bench-pointer" "$data" all
"$BUILD/bin/bench-pointer" "$data" tourists
