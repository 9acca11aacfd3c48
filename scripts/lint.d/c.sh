#!/usr/bin/env bash
# clang-format and clang-tidy on all C, tests included.
set -euo pipefail
source scripts/common.sh

project_files '*.c' '*.h' | xargs clang-format --dry-run --Werror
project_files '*.c' | xargs -n 4 -P "$(nproc)" clang-tidy --quiet -p "$BUILD" 2>&1 |
    { grep -v ' generated\.$' || true; }
