#!/usr/bin/env bash
# A step's delay beside the largest allowed scoring.
exec "$BUILD/bin/bench-greedy"
