#!/usr/bin/env bash
# Ten minutes of mixed load from 1,000 connections.
exec "$BUILD/bin/bench-soak"
