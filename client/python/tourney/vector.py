"""Thousands of episodes a request, in the shapes of Gymnasium's vector environments."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Bools, Floats, Ints
from .batch import Batch
from .episode import release
from .errors import ApiError, TourneyError
from .instance import Instance
from .observation import Observation


class VectorEnv:
    """`count` episodes of each instance, instance by instance.

    An action is the index of a node, from 0, the depot. A finished episode ignores its action and
    earns nothing until `reset` starts them all again.
    """

    def __init__(self, instances: Instance | Iterable[Instance], count: int = 1) -> None:
        self.instances = [instances] if isinstance(instances, Instance) else list(instances)
        if not self.instances or count < 1:
            raise ValueError("A VectorEnv needs at least one instance and one episode of each.")
        self.count = count
        self.num_envs = len(self.instances) * count
        #: Each episode's index into `instances`, `x` and `adj`.
        self.instance_index: Ints = np.arange(self.num_envs, dtype=np.int64) // count
        #: That of the largest instance. Smaller ones are padded with nodes that are masked.
        self.n_nodes = max(instance.n_nodes for instance in self.instances)
        #: The seed of the noise, once `reset` has been called.
        self.seed: int | None = None
        self._batch: Batch | None = None

    def reset(
        self, *, seed: int | None = None, options: Any = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Returns `(observation, info)`. With no seed, the noise is new."""
        if seed is not None or not self._batch or not _restarted(self._batch):
            self.close()
            self._batch = self._open(seed)
        observation = self._batch.observe()
        return observation, {"action_mask": observation["action_mask"]}

    def step(self, actions: ArrayLike) -> tuple[Observation, Floats, Bools, Bools, dict[str, Any]]:
        """Returns `(observation, reward, terminated, truncated, info)`.

        The reward is the prize plus the penalty. A refused step changes nothing, in any episode.
        """
        batch = self._started()
        outcome = batch.step(actions)
        observation = batch.observe()
        info = {"action_mask": observation["action_mask"], **outcome._asdict()}
        truncated = np.zeros(self.num_envs, dtype=bool)
        return observation, outcome.prize + outcome.penalty, batch.done.copy(), truncated, info

    def action_masks(self) -> Bools:
        return self._started().observe()["action_mask"]

    def close(self) -> None:
        if self._batch:
            release(self._batch.client, self._batch.path)
        self._batch = None

    def __enter__(self) -> VectorEnv:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @cached_property
    def x(self) -> Floats:
        """Each instance's `x`, padded with zeros: (instances, n_nodes, 7)."""
        return np.stack([np.pad(i.x, ((0, self._padding(i)), (0, 0))) for i in self.instances])

    @cached_property
    def adj(self) -> Ints:
        """Each instance's `adj`, padded with zeros: (instances, n_nodes, n_nodes)."""
        return np.stack([np.pad(i.adj, (0, self._padding(i))) for i in self.instances])

    # Only the four spaces need Gymnasium.

    @cached_property
    def single_action_space(self) -> Any:
        from gymnasium import spaces

        return spaces.Discrete(self.n_nodes)

    @cached_property
    def single_observation_space(self) -> Any:
        from gymnasium import spaces

        return spaces.Dict(
            node=spaces.Discrete(self.n_nodes),
            time=spaces.Box(0, np.inf, shape=(), dtype=np.float64),
            action_mask=spaces.MultiBinary(self.n_nodes),
        )

    @cached_property
    def action_space(self) -> Any:
        return self._batched(self.single_action_space)

    @cached_property
    def observation_space(self) -> Any:
        return self._batched(self.single_observation_space)

    def _batched(self, space: Any) -> Any:
        from gymnasium.vector.utils import batch_space

        return batch_space(space, self.num_envs)

    def _padding(self, instance: Instance) -> int:
        return self.n_nodes - instance.n_nodes

    def _started(self) -> Batch:
        if not self._batch:
            raise TourneyError("Call reset() first.")
        return self._batch

    def _open(self, seed: int | None) -> Batch:
        client = self.instances[0].client
        references = [instance.reference for instance in self.instances]
        request: dict[str, Any] = {"instances": references, "count": self.count}
        if seed is not None:
            request["seed"] = seed
        opened = client.post("/v1/episodes", request, repeatable=True)
        self.seed = opened["seed"]
        sizes = np.repeat([instance.n_nodes for instance in self.instances], self.count)
        return Batch(client, opened["id"], sizes)


def _restarted(batch: Batch) -> bool:
    """False if the batch has expired."""
    try:
        batch.reset()
    except ApiError as error:
        if error.status != 404:
            raise
        return False
    return True
