"""A batch of episodes that is open on the server, stepped an array at a time."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Bools, Floats, Ints
from .client import Client, to_json
from .errors import InvalidError, TourneyError
from .observation import Observation

_BINARY = {"Accept": "application/octet-stream"}
# In the order of a binary reply.
_FIELDS = {"tour_time": "<f8", "reward": "<f8", "penalty": "<f8", "violation": "u1"}
_BYTES_EACH = sum(np.dtype(kind).itemsize for kind in _FIELDS.values())


class Outcome(NamedTuple):
    """What one step brought each episode."""

    prize: Floats
    penalty: Floats
    violation: NDArray[np.uint8]


class Batch:
    """Actions are indices of nodes, from 0. Those of finished episodes are ignored."""

    def __init__(self, client: Client, batch_id: str, n_nodes: Ints) -> None:
        """`n_nodes` has the size of each episode's instance."""
        self.client = client
        self.path = f"/v1/episodes/{batch_id}"
        self.size = len(n_nodes)
        self._width = int(n_nodes.max())
        self._nodes_present: Bools = np.arange(self._width) < n_nodes[:, None]
        self._row_starts = np.arange(self.size) * self._width
        # Numerals of one width make a JSON array by indexing, far faster than json.dumps.
        digits = len(str(self._width))
        self._numerals = np.array([b"%*d," % (digits, node) for node in range(self._width + 1)])
        self._resets = 0
        self._start()

    def _start(self) -> None:
        self._steps = 0
        self._node: Ints = np.zeros(self.size, dtype=np.int64)
        self._time: Floats = np.zeros(self.size)
        self._mask = self._nodes_present.copy()
        self.done: Bools = np.zeros(self.size, dtype=bool)

    def reset(self) -> None:
        self.client.request("POST", f"{self.path}/reset", {"seq": self._resets}, repeatable=True)
        self._resets += 1
        self._start()

    def observe(self, rows: slice = slice(None), n_nodes: int | None = None) -> Observation:
        """Copies, which the caller may keep or change."""
        return {
            "node": self._node[rows].copy(),
            "time": self._time[rows].copy(),
            "action_mask": self._mask[rows, :n_nodes].copy(),
        }

    def step(self, actions: ArrayLike) -> Outcome:
        indices = self.checked(actions)
        columns = self._send(np.where(self.done, 0, indices + 1))
        self._steps += 1
        self._node = indices
        self._time = columns["tour_time"]
        self._mask.reshape(-1)[self._row_starts + indices] = False
        returned = indices == 0
        self._mask[np.flatnonzero(returned & ~self.done)] = False
        self._mask[:, 0] = True
        self.done = returned
        return Outcome(columns["reward"], columns["penalty"], columns["violation"])

    def checked(self, actions: ArrayLike, rows: slice = slice(None)) -> Ints:
        """The actions for these episodes, with 0 for finished ones. Raises if one is masked."""
        done = self.done[rows]
        given = np.asarray(actions)
        if given.shape not in ((len(done),), (len(done), 1)) or given.dtype.kind not in "iu":
            raise InvalidError(
                f"expected {len(done)} integer actions, one an episode, "
                f"but found {given.dtype} of shape {given.shape}"
            )
        indices = np.where(done, 0, given.reshape(-1).astype(np.int64, copy=False))
        allowed = (indices >= 0) & (indices < self._width)
        allowed &= self._mask.take(self._row_starts[rows] + np.where(allowed, indices, 0))
        if not allowed.all():
            episode = int(allowed.argmin())
            raise InvalidError(
                f"episode {episode}: action {indices[episode]} is not in the action mask "
                "(actions are indices of unvisited nodes, from 0, the depot)"
            )
        return indices

    def _send(self, nodes: Ints) -> dict[str, Any]:
        request = b'{"seq":%d,"fields":%s,"nodes":[%s]}' % (
            self._steps,
            to_json(list(_FIELDS)),
            self._numerals.take(nodes).tobytes()[:-1],
        )
        reply = self.client.request(
            "POST", f"{self.path}/step", request, headers=_BINARY, repeatable=True
        )
        if len(reply) != self.size * _BYTES_EACH:
            raise TourneyError(f"{self.client.url} did not answer a step in binary, as asked.")
        columns, offset = {}, 0
        for field, kind in _FIELDS.items():
            columns[field] = np.frombuffer(reply, kind, self.size, offset).copy()
            offset += columns[field].nbytes
        return columns
