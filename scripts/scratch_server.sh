# shellcheck shell=bash
# For benchmarks and tests in shell. Source it from the project's root, with BUILD set.

# start_scratch_server [FLAG...]: starts tourneyd on a free loopback port with an empty database,
# until the script exits. Puts the built programs on PATH, and exports TOURNEY_URL, TOURNEY_TOKEN
# (of the team "bench"), TOURNEY_ADMIN_TOKEN and SCRATCH (a folder that goes with the server).
# shellcheck disable=SC2120 # the flags are optional
start_scratch_server() {
    SCRATCH=$(mktemp -d)
    export SCRATCH PATH=$BUILD/bin:$PATH TOURNEY_ADMIN_TOKEN=scratch-organiser-$RANDOM$RANDOM
    : >"$SCRATCH/log"
    tourneyd --port 0 --db "$SCRATCH/tourney.db" "$@" >>"$SCRATCH/log" 2>&1 &
    scratch_server_pid=$!
    trap stop_scratch_server EXIT
    until TOURNEY_URL=$(grep -om1 'listening on http://[0-9.:]*' "$SCRATCH/log"); do
        if ! kill -0 "$scratch_server_pid" 2>/dev/null; then
            cat "$SCRATCH/log" >&2
            exit 1
        fi
        sleep 0.05
    done
    export TOURNEY_URL=${TOURNEY_URL#listening on }
    TOURNEY_TOKEN=$(new_team bench)
    export TOURNEY_TOKEN
}

stop_scratch_server() {
    if kill "$scratch_server_pid" 2>/dev/null; then
        wait "$scratch_server_pid" || true
    fi
    rm -rf "$SCRATCH"
}

# as_organiser ARGUMENT...: runs tourney with the organiser's token.
as_organiser() {
    TOURNEY_TOKEN=$TOURNEY_ADMIN_TOKEN tourney "$@"
}

# new_team NAME: prints its token.
new_team() {
    as_organiser team create "$1" --json | json_field token
}

# json_field NAME: prints that member of the JSON object on standard input.
json_field() {
    python3 -c 'import json, sys; print(json.load(sys.stdin)[sys.argv[1]])' "$1"
}
