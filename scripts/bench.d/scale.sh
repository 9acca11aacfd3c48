#!/usr/bin/env bash
# Ten times the usual size, and refusals past each limit, under a memory cap.
exec "$BUILD/bin/bench-scale"
