# shellcheck shell=bash
# Sets PYTHON, unless it is set. Debian's packages serve Debian's interpreter, which another one may
# hide on PATH.
PYTHON=${PYTHON:-$(PATH=/usr/bin:$PATH command -v python3)}
export PYTHONPATH=$PWD/client/python PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1
