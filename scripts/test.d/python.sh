#!/usr/bin/env bash
# The Python package and the examples in its docs, against real servers. Arguments go to unittest.
set -euo pipefail
source scripts/python.sh

cd client/python
exec "$PYTHON" -m unittest discover --start-directory tests --top-level-directory . "$@"
