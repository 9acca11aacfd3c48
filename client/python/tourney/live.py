"""Plays a policy through a live competition."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, Ints
from .batch import Batch
from .client import Client, once
from .competition import instances, path_of
from .episode import release
from .errors import InvalidError
from .instance import Instance
from .observation import Observation
from .progress import Progress

#: Given an instance and the state of its episodes, the index of each one's next node (0 returns to
#: the depot). Calls for several instances alternate.
Policy = Callable[[Instance, Observation], ArrayLike]

_EPISODES_AT_ONCE = 10_000


def play(
    competition: str,
    policy: Policy,
    *,
    progress: bool = True,
    url: str | None = None,
    token: str | None = None,
) -> dict[str, Any]:
    """Plays a whole attempt, which counts against the quota, and returns the submission.

    If the policy raises, the attempt is left to expire, and is then scored as it stands.
    """
    client = Client(url, token)
    samples = _samples_of(client, competition)
    members = instances(competition, url=url, token=token)
    attempt = client.post(f"{path_of(competition)}/attempts", **once())["id"]
    with Progress(competition, len(members) * samples, progress) as bar:
        for first, group in _groups(members, samples):
            request = {"attempt": attempt, "instances": [instance.name for instance in group]}
            batch = _open(client, request, group, samples)
            _run(batch, group, policy, bar, first * samples)
    return dict(client.post(f"/v1/attempts/{attempt}/finish", repeatable=True))


def rehearse(
    competition: str,
    policy: Policy,
    *,
    seed: int = 0,
    url: str | None = None,
    token: str | None = None,
) -> float:
    """The mean score of what `play` would do, on the simulator: no token, no quota and no entry."""
    client = Client(url, token)
    samples = _samples_of(client, competition)
    members = instances(competition, url=url, token=token)
    if not members:
        raise InvalidError(f"{competition} has no instances.")
    total = 0.0
    for first, group in _groups(members, samples):
        references = [instance.reference for instance in group]
        request = {"instances": references, "count": samples, "seed": seed + first}
        batch = _open(client, request, group, samples)
        try:
            total += _run(batch, group, policy, Progress(competition, 0, shown=False), 0).sum()
        finally:
            release(client, batch.path)
    return float(total / (len(members) * samples))


def _samples_of(client: Client, competition: str) -> int:
    rules = client.get(path_of(competition))
    if rules["mode"] != "live":
        raise InvalidError(f"{competition} is not live: enter it with submit().")
    return int(rules["samples"])


def _groups(members: list[Instance], samples: int) -> Iterator[tuple[int, list[Instance]]]:
    """Instances share a batch, so that a distant server costs few round trips."""
    size = max(1, _EPISODES_AT_ONCE // samples)
    for first in range(0, len(members), size):
        yield first, members[first:first + size]


def _open(client: Client, request: dict[str, Any], group: list[Instance], samples: int) -> Batch:
    opened = client.post("/v1/episodes", request, **once())
    return Batch(client, opened["id"], np.repeat([i.n_nodes for i in group], samples))


def _run(batch: Batch, group: list[Instance], policy: Policy, bar: Progress, before: int) -> Floats:
    """Steps until every episode is back at the depot, and returns their scores."""
    scores = np.zeros(batch.size)
    while not batch.done.all():
        outcome = batch.step(_choose(batch, group, policy))
        scores += outcome.prize + outcome.penalty
        bar.update(before + int(batch.done.sum()))
    return scores


def _choose(batch: Batch, group: list[Instance], policy: Policy) -> Ints:
    samples = batch.size // len(group)
    actions = np.zeros(batch.size, dtype=np.int64)
    for index, instance in enumerate(group):
        rows = slice(index * samples, (index + 1) * samples)
        if not batch.done[rows].all():
            choice = policy(instance, batch.observe(rows, instance.n_nodes))
            try:
                actions[rows] = batch.checked(choice, rows)
            except InvalidError as error:
                raise InvalidError(f"{instance.name}: {error}") from None
    return actions
