#!/usr/bin/env bash
# flake8 on all Python, tests included, and mypy on the source.
set -euo pipefail
source scripts/common.sh
source scripts/python.sh

project_files '*.py' | xargs "$PYTHON" -m flake8 --max-line-length 100
cd client/python
"$PYTHON" -m mypy --cache-dir "$BUILD/mypy" tourney bench
