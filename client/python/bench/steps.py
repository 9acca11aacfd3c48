"""Steps a second: the environments beside a plain Python and NumPy loop, all on the same tour.

Usage: steps.py SERVER_PID. The server's CPU time is charged to the environment that it serves.
"""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tourney import EnvRL, Instance, VectorEnv

N_NODES, SEED = 100, 7
CPU_SECONDS_EACH = 1.0
TARGET_RATIO, TARGET_EPISODES = 20, 4096


class PlainEnv:
    """The rules of a step, in this process: the baseline."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.reset()

    def reset(self) -> None:
        self.at = 0
        self.clock = 0.0
        self.feasible = True
        self.seen = [False] * self.instance.n_nodes

    def step(self, node: int) -> tuple[Any, ...]:
        instance, index, start = self.instance, node - 1, self.clock
        if self.seen[index]:
            raise ValueError(f"node {node} is repeated")
        self.clock += np.round(instance.adj[self.at, index] * np.random.randint(1, 101) / 100, 2)
        prize, penalty, violation = 0.0, -1.0, 1
        if self.clock <= instance.tw_high[index]:
            self.clock += max(instance.tw_low[index] - self.clock, 0)
            prize, penalty, violation = instance.prizes[index], 0.0, 0
        if self.clock > instance.time_limit:
            penalty, violation = penalty - instance.n_nodes, 2
        self.at, self.seen[index] = index, True
        self.feasible = self.feasible and not violation
        return self.clock, self.clock - start, prize, penalty, self.feasible, violation, index == 0


def step_one(env: PlainEnv | EnvRL, tour: list[int]) -> int:
    env.reset()
    for node in tour:
        env.step(node)
    return len(tour)


def step_many(env: VectorEnv, tour: list[int]) -> int:
    env.reset()
    for node in tour:
        env.step(np.full(env.num_envs, node - 1))
    return len(tour) * env.num_envs


def cpu_seconds(server: int) -> float:
    user, system = Path(f"/proc/{server}/stat").read_text().rpartition(")")[2].split()[11:13]
    return time.process_time() + (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def measure(play: Callable[[], int], server: int) -> tuple[float, float]:
    """Steps in a second of CPU time, and of wall-clock time."""
    play()
    steps, cpu_start, wall_start = 0, cpu_seconds(server), time.perf_counter()
    while (cpu := cpu_seconds(server) - cpu_start) < CPU_SECONDS_EACH:
        turn_ends = time.perf_counter() + 0.05
        while time.perf_counter() < turn_ends:
            steps += play()
    return steps / cpu, steps / (time.perf_counter() - wall_start)


def check_baseline(instance: Instance, tour: list[int]) -> None:
    served = EnvRL(N_NODES, SEED)
    state = np.random.get_state()
    expected = [served.step(node) for node in tour]
    np.random.set_state(state)
    plain = PlainEnv(instance)
    if [plain.step(node) for node in tour] != expected:
        sys.exit("The plain loop does not step as the server does.")


def main(server: int) -> None:
    instance = Instance.generate(N_NODES, SEED)
    earliest = np.argsort(instance.tw_high[1:], kind="stable")[:39] + 2
    tour = [*earliest.tolist(), 1]
    check_baseline(instance, tour)

    plays = {
        "Plain loop": partial(step_one, PlainEnv(instance), tour),
        "EnvRL": partial(step_one, EnvRL(N_NODES, SEED), tour),
    }
    for count in (256, 1024, TARGET_EPISODES, 16384):
        plays[f"VectorEnv of {count}"] = partial(step_many, VectorEnv(instance, count), tour)
    rates = {name: measure(play, server) for name, play in plays.items()}

    plain_cpu, plain_wall = rates["Plain loop"]
    print(f"{'Steps a second':20}{'of CPU':>12}{'ratio':>8}{'of wall clock':>16}{'ratio':>8}")
    for name, (cpu, wall) in rates.items():
        print(f"{name:20}{cpu:12,.0f}{cpu / plain_cpu:8.2f}{wall:16,.0f}{wall / plain_wall:8.2f}")
    ratio = rates[f"VectorEnv of {TARGET_EPISODES}"][0] / plain_cpu
    verdict = "met" if ratio >= TARGET_RATIO else "MISSED"
    print(f"Target, {TARGET_RATIO}x with {TARGET_EPISODES} episodes: {verdict} at {ratio:.0f}x")


if __name__ == "__main__":
    main(int(sys.argv[1]))
