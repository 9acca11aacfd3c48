"""The Track 2 environment of AI4TSP 2021."""

from __future__ import annotations

from typing import Any

from .arrays import Floats
from .env import Env
from .episode import Episode
from .errors import InvalidError
from .instance import FilePath

DEPOT = 1


class EnvRL(Env):
    """A tour that is built a node at a time. Nodes are numbered from 1, the depot."""

    def __init__(
        self,
        n_nodes: int | None = None,
        seed: int | None = None,
        from_file: bool = False,
        x_path: FilePath | None = None,
        adj_path: FilePath | None = None,
        verbose: bool = False,
        adaptive: bool = True,
        *,
        url: str | None = None,
        token: str | None = None,
    ) -> None:
        super().__init__(n_nodes, seed, from_file, x_path, adj_path, url=url, token=token)
        self.verbose = verbose
        self.adaptive = adaptive
        self.tw_low = self.instance.tw_low
        self.tw_high = self.instance.tw_high
        self.prizes = self.instance.prizes
        self.maxT = self.instance.time_limit
        self._episode = Episode(self.instance)
        self.reset()

    def reset(self) -> None:
        """Starts the next tour. The noise runs on."""
        self._episode.close()
        self._episode = Episode(self.instance)
        self.tour = [DEPOT]
        self.current_node = DEPOT
        self.mask = [0] * self.n_nodes
        self.tour_time = self.rewards = self.pen = 0.0
        self.time_t = self.rwd_t = self.pen_t = 0.0
        self.violation_t = 0
        self.feas = True
        self.return_to_depot = False
        self._name_next_simulation()
        if self.verbose:
            print(f"[*] Starting a new simulation: {self.name}")

    def step(self, node: Any) -> tuple[float, float, float, float, bool, int, bool] | None:
        """Travels to the node. A refused step changes nothing.

        Returns `(tour_time, time_t, rwd_t, pen_t, feas, violation_t, done)`, or None once `tour`
        holds n + 1 entries. Steps after the return move the clock, but do not join `tour`.
        """
        if len(self.tour) > self.n_nodes:
            return None
        number = self._checked(node)
        with self._stream.draw() as noise:
            if self.return_to_depot:
                self._drive_on(number, noise)
            else:
                self._record(number, self._episode.step(number, noise))
        self.current_node = number
        if self.return_to_depot:
            self._episode.close()
        return (
            self.tour_time,
            self.time_t,
            self.rwd_t,
            self.pen_t,
            self.feas,
            self.violation_t,
            self.return_to_depot,
        )

    def check_solution(self, sol: Any) -> Any:
        """As in `Env` if `adaptive` is false, and otherwise None."""
        return None if self.adaptive else self._run(sol)

    def visited(self, node: int) -> bool:
        return bool(self.mask[node - 1])

    def get_seed(self) -> int | None:
        return self.seed

    def get_sim_name(self) -> str | None:
        return self.name

    def get_instance_name(self) -> str:
        return self.instance_name

    def get_remaining_time(self) -> float:
        return self.maxT - self.tour_time

    def get_collected_rewards(self) -> float:
        return self.rewards

    def get_incurred_penalties(self) -> float:
        return self.pen

    def get_feasibility(self) -> bool:
        return self.feas

    def get_current_violation(self) -> int:
        return self.violation_t

    def get_current_node(self) -> int:
        return self.current_node

    def get_current_node_features(self) -> Floats:
        features: Floats = self.x[self.current_node - 1]
        return features

    def is_tour_done(self) -> bool:
        return self.return_to_depot

    def _checked(self, node: Any) -> int:
        """Spares the server's episode a refusal, after which it would be played again."""
        number = int(node)
        if number != node or not 1 <= number <= self.n_nodes:
            raise InvalidError(f"unknown node {node} (nodes are 1 to {self.n_nodes})")
        if self.visited(number) and not self.return_to_depot:
            step = self.tour.index(number)
            raise InvalidError(f"node {number} is repeated: already visited at step {step}")
        return number

    def _record(self, node: int, reply: dict[str, Any]) -> None:
        self.tour.append(node)
        self.mask[node - 1] = 1
        self.tour_time = float(reply["tour_time"])
        self.time_t = float(reply["step_time"])
        self.rwd_t = float(reply["reward"])
        self.pen_t = float(reply["penalty"])
        self.rewards += self.rwd_t
        self.pen += self.pen_t
        self.feas = reply["feasible"]
        self.violation_t = reply["violation"]
        self.return_to_depot = reply["done"]

    def _drive_on(self, node: int, noise: int) -> None:
        """Padding earns nothing and may repeat nodes, which the server would refuse."""
        start = self.tour_time
        self.tour_time += int(self.adj[self.current_node - 1, node - 1]) * noise / 100
        self.time_t = self.tour_time - start
        self.rwd_t = self.pen_t = 0.0
        self.violation_t = 0
