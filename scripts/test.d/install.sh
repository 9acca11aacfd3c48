#!/usr/bin/env bash
# `cmake --install` gives programs that work from another place, and CPack keeps the server apart.
set -euo pipefail
source scripts/common.sh
source scripts/scratch_server.sh

work=$(mktemp -d)
passed=0

# check DESCRIPTION COMMAND...
check() {
    "${@:2}" >"$work/output" 2>&1 || {
        cat "$work/output" >&2
        say "Not so: $1"
        exit 1
    }
    passed=$((passed + 1))
}

prints() {
    [[ $("${@:2}" 2>&1) == *$1* ]]
}

never_prints() {
    local output
    output=$("${@:2}") && ! grep -E "$1" <<<"$output"
}

cmake --install "$BUILD" --prefix "$work/first" >/dev/null
prefix=$work/moved
mv "$work/first" "$prefix"
BUILD=$prefix start_scratch_server
trap 'stop_scratch_server; rm -rf "$work"' EXIT

for file in share/man/man1/tourney{,d}.1 share/bash-completion/completions/tourney \
    lib/systemd/system/tourneyd.service; do
    check "$file is installed" test -s "$prefix/$file"
done
check "the installed command solves" \
    tourney solve alns --competition ai4tsp-track1-validation --time-limit 0.1
check "the entry is on the board" prints bench tourney leaderboard ai4tsp-track1-validation

# The checkout's models are a fallback, so only spoiling the installed one shows which is read.
models=$prefix/share/tourney/models
check "every model is installed" diff --recursive models "$models"
echo spoilt >"$models/nco.safetensors"
check "the installed model is the one read" prints share/tourney/models/nco.safetensors \
    tourney solve nco --competition practice-live

if command -v dpkg-shlibdeps >/dev/null; then
    check "CPack makes the packages" cpack --config "$BUILD/CPackConfig.cmake" -B "$work"
    server=$(echo "$work"/tourney-server_*.deb)
    client=$(echo "$work"/tourney_*.deb)
    check "the server's package has tourneyd" prints ./usr/bin/tourneyd dpkg --contents "$server"
    check "the other has the command" prints ./usr/bin/tourney dpkg --contents "$client"
    check "the server names its libraries" prints libmicrohttpd dpkg --field "$server" Depends
    check "the server needs nothing of the solvers" \
        never_prints 'blas|lapack|cbc|xgboost|curl' dpkg --field "$server" Depends
else
    say "Skipped the Debian packages, which need dpkg-dev"
fi
echo "install: $passed passed, 0 failed"
