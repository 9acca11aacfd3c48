#!/usr/bin/env bash
# fuzz.sh [--quick] [TARGET...]: runs the named targets of tests/fuzz, or all, one on each core.
set -euo pipefail
source scripts/common.sh

fuzzer=$BUILD/bin/fuzzer
results=$BUILD/fuzz
quick=false
if [[ ${1:-} == --quick ]]; then
    quick=true
    shift
fi

# A quick run counts inputs, not seconds, so that a slow machine does the same work.
quick_runs() {
    case $1 in
    requests) echo 500 ;;
    bundle) echo 1000 ;;
    *) echo 5000 ;;
    esac
}

# run_target NAME
run_target() {
    local target=$1 corpus=$results/$1/corpus
    local flags=(-max_len=8192 -print_final_stats=1 -artifact_prefix="$results/$target/")
    if $quick; then
        corpus=$TMPDIR/$target
        flags+=(-seed=1 -runs="$(quick_runs "$target")" -reload=0 -timeout=0)
        ulimit -t 600 # of processor time, which only an endless loop reaches
    else
        flags+=(-max_total_time="${FUZZ_SECONDS:-600}" -timeout=120)
    fi
    # The server keeps memory between inputs, so its leaks are sought once, at the end. And several
    # mutations in a row would leave few of its paths whole.
    [[ $target != requests ]] || flags+=(-detect_leaks=0 -mutate_depth=2)
    mkdir -p "$corpus" &&
        "$fuzzer" --target="$target" --seeds="$corpus" &&
        "$fuzzer" --target="$target" "${flags[@]}" "$corpus"
}

# fuzz NAME: prints one line, or the finding.
fuzz() {
    local log=$results/$1/log
    mkdir -p "$results/$1"
    if (run_target "$1") >"$log" 2>&1; then
        printf '%-12s %s\n' "$1" "$(grep -a '^Done ' "$log")"
    else
        tail -n 80 "$log"
        say "$1 failed; see $log. To run one input again: $fuzzer --target=$1 FILE"
        touch "$TMPDIR/failed"
    fi
}

mapfile -t known < <("$fuzzer" --list)
(($#)) || set -- "${known[@]}"
for target; do
    if [[ " ${known[*]} " != *" $target "* ]]; then
        say "There is no '$target'. Choose from: ${known[*]}"
        exit 2
    fi
done

TMPDIR=$(mktemp -d)
export TMPDIR UBSAN_OPTIONS=print_stacktrace=1
trap 'rm -rf "$TMPDIR"' EXIT
running=0
for target; do
    ((running++ < $(nproc))) || wait -n
    fuzz "$target" &
done
wait
[[ ! -e $TMPDIR/failed ]]
