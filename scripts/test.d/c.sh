#!/usr/bin/env bash
# c.sh [SUITE]: the Criterion programs. Criterion ignores a sanitizer's report once a test has
# returned, and knows nothing of the servers that tests start, so reports go to files, and any file
# fails the run.
set -euo pipefail
source scripts/common.sh

reports=$(mktemp -d)
trap 'rm -rf "$reports"' EXIT
export ASAN_OPTIONS=log_path=$reports/asan TSAN_OPTIONS=log_path=$reports/tsan
export UBSAN_OPTIONS=log_path=$reports/ubsan:print_stacktrace=1

has_reports() {
    [[ -n $(ls -A "$reports") ]]
}

if [[ $BUILD == *-asan ]]; then
    LEAK_ON_PURPOSE=1 "$BUILD/bin/unit-tests" --filter 'canary/*' >/dev/null 2>&1 || true
    has_reports || {
        say "A deliberate leak went unreported"
        exit 1
    }
    rm "$reports"/*
fi

status=0
for program in "$BUILD"/bin/${1:-*}-tests; do
    "$program" --jobs "$(nproc)" || status=1
done
if has_reports; then
    cat "$reports"/*
    status=1
fi
exit "$status"
