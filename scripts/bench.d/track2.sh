#!/usr/bin/env bash
# A Track 2 file from upload to stored score, beside Jansson parsing it.
exec "$BUILD/bin/bench-track2"
