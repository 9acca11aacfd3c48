#!/usr/bin/env bash
# The pointer network on the OPTW benchmarks and on generated tourists, beside ILS.
set -euo pipefail
source scripts/bench_data.sh
skip_without "$data/optw/published.csv"

for assignments in "beams=1 dominance=false" "dominance=false" ""; do
    "$BUILD/bin/bench-pointer" "$data/optw" paper "$assignments"
done
"$BUILD/bin/bench-pointer" "$data/optw" all
"$BUILD/bin/bench-pointer" "$data/optw" tourists
