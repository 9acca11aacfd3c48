#!/usr/bin/env bash
# The pages in headless Chromium, against a real tourneyd. CHROMIUM names the browser, if it is not
# the `chromium` on PATH. Arguments go to `node --test`.
set -euo pipefail
source scripts/node_tools.sh
use_node_tools

CHROMIUM=${CHROMIUM:-$(command -v chromium)} node --test "$@" tests/browser/all.js
