#!/usr/bin/env bash
# Single and batched steps over HTTP beside a constant reply, and the idle server's memory.
exec "$BUILD/bin/bench-steps"
