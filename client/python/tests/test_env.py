import copy
import pickle
import random
from contextlib import redirect_stdout
from io import StringIO
from unittest import mock

import numpy as np

from tourney import ApiError, Env, EnvRL, InvalidError

from .support import ServerTest

TOUR = [1, 4, 5, 2, 1, 3]
# Two nodes 100 apart with wide windows, so that a leg's time is its noise.
RULER = """CUSTNO,XCOORD,YCOORD,TW_LOW,TW_HIGH,PRIZE,MAXTIME
1,0,0,0,900,0,900
2,100,0,0,900,1,900
"""


class Noise(ServerTest):
    def ruler(self, kind, seed, **options):
        path = self.folder / "ruler.csv"
        path.write_text(RULER)
        return kind(seed=seed, from_file=True, x_path=path, **options)

    def test_a_scripts_own_draws_interleave_with_the_noise(self):
        env = self.ruler(EnvRL, 0, adaptive=False)
        twin = np.random.RandomState(0)
        for _ in range(120):  # far enough for the generator to renew its state
            env.reset()
            self.assertEqual(np.random.standard_normal(), twin.standard_normal())
            self.assertEqual(env.step(2)[1], twin.randint(1, 101))
            self.assertEqual(env.check_solution([1, 2, 1])[0], twin.randint(1, 101, 2).sum())
            self.assertEqual(np.random.rand(), twin.rand())
            self.assertEqual(env.step(1)[1], twin.randint(1, 101))

    def test_the_random_module_is_seeded_too(self):
        Env(5, seed=np.int64(7))
        self.assertEqual(random.random(), random.Random(7).random())

    def test_an_older_environment_keeps_its_own_stream(self):
        first, second = Env(5, seed=1235), Env(5, seed=1235)
        for _ in range(3):
            self.assertEqual(first.check_solution(TOUR), second.check_solution(TOUR))

    def test_one_stream_makes_environments_take_turns(self):
        with mock.patch.object(Env, "one_stream", True):
            envs = [self.ruler(EnvRL, seed) for seed in (1, 2)]
        times = [env.step(2)[0] for env in envs]
        self.assertEqual(times, list(np.random.RandomState(2).randint(1, 101, 2)))

    def test_a_late_request_is_no_larger_than_the_first(self):
        proxy = self.new_proxy()
        env = Env(5, seed=1235, url=proxy.url)
        del proxy.requests[:]
        for _ in range(30):
            env.check_solution(TOUR)
        self.assertEqual(len(proxy.requests), 30)
        self.assertEqual(len({len(body) for _, body in proxy.requests}), 1)

    def test_unseeded_environments_differ(self):
        first, second = EnvRL(20), EnvRL(20)
        self.assertIsNone(first.get_seed())
        self.assertFalse(np.array_equal(first.x, second.x))

    def test_any_sequence_of_whole_numbers_is_a_tour(self):
        expected = Env(5, seed=1235).check_solution(TOUR)
        for tour in (tuple(TOUR), np.array(TOUR), np.array(TOUR, float), list(np.int32(TOUR))):
            self.assertEqual(Env(5, seed=1235).check_solution(tour), expected)

    def test_a_refused_tour_names_the_node_and_draws_nothing(self):
        expected = Env(5, seed=1235).check_solution(TOUR)
        env = Env(5, seed=1235)
        with self.assertRaisesRegex(AssertionError, "unknown node 9"):
            env.check_solution([1, 9, 1])
        self.assertEqual(env.check_solution(TOUR), expected)
        self.assertEqual(env.name, "tour001")


class Stepping(ServerTest):
    def test_attributes_follow_the_tour(self):
        env = EnvRL(5, seed=1235)
        env.step(4)
        tour_time, *_ = env.step(np.int64(3))
        self.assertEqual((env.tour, env.mask), ([1, 4, 3], [0, 0, 1, 1, 0]))
        self.assertEqual((env.visited(3), env.visited(1)), (True, False))
        self.assertEqual(env.get_current_node(), 3)
        self.assertEqual(list(env.get_current_node_features()), [3, 195, 16, 411, 531, 1, 382])
        self.assertEqual((env.tw_low[2], env.tw_high[2], env.prizes[2]), (411, 531, 1))
        self.assertEqual((tour_time, env.get_remaining_time()), (411, 382 - 411))
        self.assertEqual((env.get_collected_rewards(), env.get_incurred_penalties()), (1.33, -5))
        self.assertEqual((env.get_feasibility(), env.get_current_violation()), (False, 2))
        self.assertEqual((env.get_seed(), env.get_instance_name()), (1235, ""))
        self.assertFalse(env.is_tour_done())

        env.reset()
        self.assertEqual((env.tour, env.tour_time, env.rewards, env.pen), ([1], 0, 0, 0))
        self.assertEqual((env.feas, env.mask, env.get_sim_name()), (True, [0] * 5, "tour002"))

    def test_a_full_tour_takes_no_more_steps(self):
        env = EnvRL(3, seed=0)
        self.assertEqual([env.step(node)[-1] for node in (2, 3, 1)], [False, False, True])
        self.assertIsNone(env.step(2))

    def test_padding_moves_the_clock_but_not_the_tour(self):
        env = EnvRL(5, seed=1235)
        returned_at = [env.step(node)[0] for node in (4, 1)][-1]
        tour_time, time_t, *rest = env.step(4)
        self.assertEqual((time_t, rest), (tour_time - returned_at, [0, 0, True, 0, True]))
        self.assertGreater(time_t, 0)
        self.assertEqual((env.tour, env.current_node), ([1, 4, 1], 4))

    def test_a_refused_step_changes_nothing(self):
        env, twin = EnvRL(5, seed=1235), EnvRL(5, seed=1235)
        self.assertEqual(env.step(4), twin.step(4))
        for node, message in ((4, "repeated"), (0, "unknown"), (6, "unknown"), (2.5, "unknown")):
            self.assertRaisesRegex(InvalidError, message, env.step, node)
        self.assertEqual(env.step(5), twin.step(5))

    def test_only_an_environment_that_is_not_adaptive_checks_tours(self):
        self.assertIsNone(EnvRL(5, seed=1235).check_solution(TOUR))
        expected = Env(5, seed=1235).check_solution(TOUR)
        self.assertEqual(EnvRL(5, seed=1235, adaptive=False).check_solution(TOUR), expected)

    def test_verbose_announces_each_tour(self):
        with redirect_stdout(StringIO()) as output:
            EnvRL(5, seed=1, verbose=True).reset()
        self.assertRegex(output.getvalue(), "tour001\n.*tour002\n")

    def test_copies_go_their_own_ways(self):
        for duplicate in (copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))):
            env = EnvRL(5, seed=1235)
            time_so_far = env.step(4)[0]
            branches = [duplicate(env) for _ in range(6)] + [env]
            steps = [branch.step(5) for branch in branches]
            self.assertGreater(len(set(steps)), 1)
            for branch, (tour_time, time_t, *_) in zip(branches, steps):
                self.assertEqual(branch.tour, [1, 4, 5])
                self.assertAlmostEqual(tour_time - time_t, time_so_far)

    def test_finished_and_abandoned_tours_are_freed(self):
        proxy = self.new_proxy()
        env = EnvRL(5, seed=1235, url=proxy.url)
        env.step(4)
        env.reset()
        env.step(1)
        paths = {path for path, _ in proxy.requests if path.endswith("/step")}
        self.assertEqual(len(paths), 2)
        for path in paths:
            with self.assertRaises(ApiError) as caught:
                self.organiser.get(path.removeprefix("/prefix").removesuffix("/step"))
            self.assertEqual(caught.exception.status, 404)
