"""The noise of the 2021 classes.

The 2021 code seeded NumPy's global generator and drew travel times from it, between the script's
own draws. A script prints the same numbers only if that still holds, so the stream lives here, in
NumPy, and each request takes to the server what it needs of it.
"""

from __future__ import annotations

import base64
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

_lock = threading.RLock()


class Stream:
    """NumPy's global generator until a newer stream takes it over, and a copy of it after that."""

    _newest: Stream | None = None

    def __init__(self, state: Any, *, for_ever: bool) -> None:
        """Puts the global generator in this state. `for_ever` keeps using it, whatever comes."""
        self._own: np.random.RandomState | None = None
        with _lock:
            if Stream._newest:
                Stream._newest._own = np.random.RandomState(0)
                Stream._newest._own.set_state(np.random.get_state())
            Stream._newest = None if for_ever else self
            np.random.set_state(state)

    def __deepcopy__(self, memo: Any) -> Stream:
        return self  # copies of an environment, as in a tree search, must not repeat its noise

    @property
    def _generator(self) -> Any:
        return self._own or np.random

    def encode(self) -> str:
        """The state, as the API's `stream`."""
        with _lock:
            _, words, position, *_ = self._generator.get_state()
        return base64.b64encode(np.append(words, position).astype("<u4").tobytes()).decode()

    def advance_to(self, encoded: str) -> None:
        with _lock:
            spare_normal = self._generator.get_state()[3:]
            self._generator.set_state(decode(encoded) + spare_normal)

    @contextmanager
    def draw(self) -> Iterator[int]:
        """One leg's noise, which is put back if the block fails."""
        with _lock:
            before = self._generator.get_state()
            noise = int(self._generator.randint(1, 101))
        try:
            yield noise
        except BaseException:
            with _lock:
                self._generator.set_state(before)
            raise


def decode(encoded: str) -> tuple[Any, ...]:
    """The API's `stream`, as a state of NumPy's."""
    words = np.frombuffer(base64.b64decode(encoded), dtype="<u4")
    return "MT19937", words[:-1], int(words[-1])
