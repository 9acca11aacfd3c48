"""A progress bar on standard error."""

from __future__ import annotations

import sys

_WIDTH = 30


class Progress:
    """Redraws only when the percentage changes, so that a log stays short."""

    def __init__(self, title: str, total: int, shown: bool) -> None:
        self._title = title
        self._total = max(total, 1)
        self._shown = shown
        self._percent = -1

    def __enter__(self) -> Progress:
        self.update(0)
        return self

    def __exit__(self, *_: object) -> None:
        self._write("\n")

    def update(self, finished: int) -> None:
        percent = 100 * finished // self._total
        if percent != self._percent:
            self._percent = percent
            bar = "#" * (_WIDTH * finished // self._total)
            self._write(f"\r{self._title} [{bar:<{_WIDTH}}] {percent:3}% of {self._total} episodes")

    def _write(self, text: str) -> None:
        if self._shown:
            print(text, end="", file=sys.stderr, flush=True)
