#!/usr/bin/env bash
# Prettier and ESLint on the pages and their tests, and the type checker on the pages.
# With --fix, Prettier reformats the files.
set -euo pipefail
source scripts/node_tools.sh
use_node_tools

formatting=--check
[[ ${1:-} != --fix ]] || formatting=--write

status=0
prettier "$formatting" --print-width 100 --log-level warn web tests/browser/*.js || status=1
eslint --config tests/browser/eslint.config.js --max-warnings 0 web tests/browser || status=1
tsc --project web || status=1
exit "$status"
