#!/usr/bin/env bash
# A leaderboard of 100,000 submissions beside one of 1,000.
exec "$BUILD/bin/bench-leaderboard"
