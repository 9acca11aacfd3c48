#!/usr/bin/env bash
# The API tests again, with each server on a database of a throw-away PostgreSQL.
set -euo pipefail

folder=$(mktemp -d)
bash tests/support/postgres.sh "$folder" -c fsync=off -c log_min_messages=panic &
postgres=$!
trap 'kill -QUIT "$postgres"; wait; rm -rf "$folder"' EXIT

TOURNEY_TEST_POSTGRES=$folder "$BUILD/bin/api-tests" --jobs "$(nproc)" --filter '!(cluster/*)'
