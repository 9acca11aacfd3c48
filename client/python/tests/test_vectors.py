"""The outputs of the 2021 simulator, to the last bit."""

import io

import numpy as np

from tourney import Env, EnvRL

from .support import VECTORS, ServerTest


class Vectors(ServerTest):
    def environment_of(self, kind, request, **options):
        """A seed of the noise's own is what an environment made from a file has."""
        if "seed" not in request:
            return kind(**request["instance"], **options)
        path = self.folder / "instance.csv"
        query = {**request["instance"], "format": "csv"}
        path.write_bytes(self.organiser.request("GET", "/v1/generate", query=query))
        return kind(seed=request["seed"], from_file=True, x_path=path, **options)

    def test_generated_features_are_the_csv(self):
        for case in VECTORS["generate"]:
            x, adj = Env(case["n_nodes"], seed=case["seed"]).get_features()
            expected = np.loadtxt(io.StringIO(case["csv"]), delimiter=",", skiprows=1)
            np.testing.assert_array_equal(x, expected)
            self.assertEqual(adj.shape, (case["n_nodes"],) * 2)
            self.assertEqual(adj.dtype, np.int64)

    def test_successive_runs_have_the_recorded_means(self):
        for case in VECTORS["check_solution"]:
            request = case["request"]
            with self.subTest(request=request):
                env = self.environment_of(Env, request)
                for _ in range(request["skip"]):
                    env.check_solution(request["tour"])
                sums = np.zeros(5)
                for _ in range(request["samples"]):
                    time, reward, penalty, feasible = env.check_solution(request["tour"])
                    sums += (reward + penalty, time, reward, penalty, feasible)
                fields = ("score", "tour_time", "reward", "penalty", "feasible_rate")
                self.assertEqual(dict(zip(fields, sums / request["samples"])), case["reply"])

    def test_exact_scores_are_the_recorded_expectations(self):
        for case in VECTORS["check_solution"]:
            env = Env(**case["request"]["instance"])
            self.assertAlmostEqual(env.score(case["request"]["tour"]), case["expected"], delta=1e-9)

    def test_steps_are_the_recorded_ones(self):
        for case in VECTORS["step"]:
            env = self.environment_of(EnvRL, case["request"])
            for number, episode in enumerate(case["episodes"], start=1):
                self.assertEqual(env.name, f"tour{number:03}")
                for node, *expected in episode:
                    self.assertEqual(env.step(node), tuple(expected))
                env.reset()
