#!/usr/bin/env bash
# Checks every shell script.
set -euo pipefail
source scripts/common.sh

project_files '*.sh' '*.bash' | xargs shellcheck --external-sources dev .ci/run packaging/debian/*
