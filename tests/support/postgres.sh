#!/usr/bin/env bash
# Runs a throw-away PostgreSQL in the foreground: postgres.sh FOLDER [SETTING...].
# It listens only on a socket in FOLDER, as postgres:///postgres?host=FOLDER&user=tourney.
set -euo pipefail
folder=$1
shift

programs=(/usr/lib/postgresql/*/bin)
PATH=${programs[-1]}:$PATH
unprivileged=(setpriv --pdeathsig keep)
if ((EUID == 0)); then # PostgreSQL refuses to run as root
    chown nobody "$folder"
    unprivileged+=(--reuid nobody --regid nogroup --clear-groups)
fi

cd "$folder"
[[ -d data ]] || "${unprivileged[@]}" initdb data --username tourney --auth trust --no-sync \
    --encoding UTF8 --locale C >/dev/null
exec "${unprivileged[@]}" postgres -D data -k "$folder" -c listen_addresses= -c max_connections=200 "$@"
