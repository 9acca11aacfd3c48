#!/usr/bin/env bash
# A whole training step of the networks, beside OpenBLAS on the same matrix products.
exec "$BUILD/bin/bench-training"
