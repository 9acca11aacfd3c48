#!/usr/bin/env bash
# The vector, numpy and exact scorers beside the plain loop.
exec "$BUILD/bin/bench-scorer"
