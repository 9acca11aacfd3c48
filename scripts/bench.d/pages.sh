#!/usr/bin/env bash
# How the web pages cope with 1,000 teams and 1,000 instances.
set -euo pipefail
source scripts/node_tools.sh
use_node_tools

CHROMIUM=${CHROMIUM:-$(command -v chromium)} node tests/browser/bench.js
