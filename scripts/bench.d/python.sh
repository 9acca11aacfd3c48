#!/usr/bin/env bash
# The Python environments beside a plain Python and NumPy step loop.
set -euo pipefail
source scripts/python.sh
source scripts/scratch_server.sh

start_scratch_server
"$PYTHON" client/python/bench/steps.py "$scratch_server_pid"
