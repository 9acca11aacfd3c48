"""The Track 1 environment of AI4TSP 2021."""

from __future__ import annotations

import operator
import random
from typing import Any

import numpy as np

from . import scoring
from .arrays import Floats, Ints
from .instance import FilePath, Instance
from .stream import Stream, decode


class Env:
    """An instance and its noise. As in 2021, making one seeds `numpy.random` and `random`."""

    #: In 2021 all environments drew from one stream, which each new one reseeded. By default an
    #: older environment keeps its own; set this before making any to have the 2021 behaviour.
    one_stream = False
    #: What a missed window costs, and what overtime costs for each node. They are only to be read.
    tw_pen = maxT_pen = -1.0

    def __init__(
        self,
        n_nodes: int | None = 50,
        seed: int | None = None,
        from_file: bool = False,
        x_path: FilePath | None = None,
        adj_path: FilePath | None = None,
        *,
        url: str | None = None,
        token: str | None = None,
    ) -> None:
        self.seed = None if seed is None else operator.index(seed)
        if from_file:
            if x_path is None:
                raise ValueError("from_file needs x_path.")
            self.instance = Instance.load(x_path, adj_path, url=url, token=token)
            state: Any = np.random.RandomState(self.seed).get_state()
        else:
            if n_nodes is None:
                raise ValueError("Give n_nodes, or from_file and x_path.")
            self.instance = Instance.generate(n_nodes, self.seed, url=url, token=token)
            # With no samples, this is the stream as the generator left it.
            state = decode(self._check([1, 1], stream=True, samples=0, exact=True)["stream"])
        self._stream = Stream(state, for_ever=self.one_stream)
        random.seed(self.seed)

        self.x: Floats = self.instance.x
        self.adj: Ints = self.instance.adj
        self.n_nodes = self.instance.n_nodes
        self.instance_name = self.instance.name
        self.sim_counter = 0
        self.name: str | None = None

    def get_features(self) -> tuple[Floats, Ints]:
        return self.x, self.adj

    def check_solution(self, sol: Any) -> tuple[float, float, float, bool]:
        """Runs the tour once, and returns its time, prizes, penalty and whether it was feasible."""
        outcome = self._run(sol)
        self._name_next_simulation()
        return outcome

    def score(
        self,
        tours: Any,
        samples: int | None = None,
        exact: bool | None = None,
        seed: int | None = None,
    ) -> Any:
        """`tourney.score` on this instance. It leaves the environment's noise where it is."""
        return scoring.score(tours, self.instance, samples=samples, exact=exact, seed=seed)

    def _name_next_simulation(self) -> None:
        self.sim_counter += 1
        self.name = f"tour{self.sim_counter:03}"

    def _run(self, tour: Any) -> tuple[float, float, float, bool]:
        reply = self._check(tour, stream=self._stream.encode())
        self._stream.advance_to(reply["stream"])
        time, reward, penalty = (float(reply[key]) for key in ("tour_time", "reward", "penalty"))
        return time, reward, penalty, reply["feasible_rate"] == 1

    def _check(self, tour: Any, **options: Any) -> Any:
        request = {"instance": self.instance.reference, "tour": tour, "rng": "numpy", **options}
        return self.instance.client.post("/v1/check_solution", request, repeatable=True)
