# shellcheck shell=bash
# For benchmarks on third-party instances. Source it from the project's root, with BUILD set.
source scripts/scratch_server.sh

data=${TOURNEY_DATA:-../shared/data}
track2_archive=$data/ai4tsp/track2-test-instances.zip

# skip_without FILE: ends the benchmark, with a note, if the file is absent.
skip_without() {
    if [[ ! -f $1 ]]; then
        echo "Skipped: there is no $1. Set TOURNEY_DATA."
        exit
    fi
}

# serve_published PROBLEM...: starts a scratch server that has those problems' benchmarks.
serve_published() {
    local problem
    start_scratch_server
    for problem; do
        skip_without "$data/$problem/published.csv"
        as_organiser import "$problem" "$data/$problem" >/dev/null
    done
}

import_track2() {
    skip_without "$track2_archive"
    as_organiser import ai4tsp --phase test "$track2_archive" >/dev/null
}
