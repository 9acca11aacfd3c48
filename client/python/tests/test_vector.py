import importlib.util
import unittest

import numpy as np

from tourney import Client, Instance, InvalidError, TourneyError, VectorEnv

from .support import ServerTest, first_allowed


def random_allowed(generator, mask):
    return (generator.random(mask.shape) * mask).argmax(axis=1)


class Vector(ServerTest):
    def setUp(self):
        self.env = VectorEnv([Instance.generate(5, 1235), Instance.generate(12, 1)], count=20)
        self.addCleanup(self.env.close)

    def test_steps_and_masks_agree_with_the_json_api(self):
        client, generator = Client(), np.random.default_rng(0)
        references = [instance.reference for instance in self.env.instances]
        twin = client.post("/v1/episodes", {"instances": references, "count": 20, "seed": 0})["id"]
        for seed in (0, None, None):
            observation, info = self.env.reset(seed=seed)
            unvisited = [set(range(5 if row < 20 else 12)) for row in range(40)]
            done = np.zeros(40, bool)
            while not done.all():
                actions = random_allowed(generator, info["action_mask"])
                nodes = np.where(done, 0, actions + 1)
                expected = client.post(f"/v1/episodes/{twin}/step", {"nodes": nodes})
                observation, reward, done, truncated, info = self.env.step(actions)

                self.assertEqual(list(info["prize"]), expected["reward"])
                self.assertEqual(list(info["penalty"]), expected["penalty"])
                self.assertEqual(list(reward), list(info["prize"] + info["penalty"]))
                self.assertEqual(list(observation["time"]), expected["tour_time"])
                self.assertEqual(list(observation["node"]), list(actions))
                self.assertEqual(list(info["violation"]), expected["violation"])
                self.assertEqual((list(done), truncated.any()), (expected["done"], False))
                for row, mask in enumerate(self.env.action_masks()):
                    unvisited[row] = unvisited[row] - {actions[row]} if actions[row] else {0}
                    self.assertEqual(set(np.flatnonzero(mask)), unvisited[row])
            client.post(f"/v1/episodes/{twin}/reset")

    def first_times(self, **options):
        self.env.reset(**options)
        return list(self.env.step(np.full(40, 3))[0]["time"])

    def test_a_seed_repeats_its_noise_and_a_plain_reset_does_not(self):
        first = self.first_times(seed=0)
        self.assertNotEqual(self.first_times(), first)
        self.assertEqual(self.first_times(seed=0), first)

    def test_a_refused_step_changes_nothing(self):
        expected = self.first_times(seed=4)
        self.env.reset(seed=4)
        for actions, message in (
            ([3] * 7 + [5] + [3] * 32, "episode 7: action 5"),  # padding
            ([3] * 39 + [12], "episode 39: action 12"),
            ([-1] * 40, "episode 0: action -1"),
            ([3] * 39, "40 integer actions"),
            ([3.5] * 40, "float64"),
        ):
            self.assertRaisesRegex(InvalidError, message, self.env.step, actions)
        self.assertEqual(list(self.env.step([3] * 40)[0]["time"]), expected)
        self.assertRaisesRegex(InvalidError, "action 3", self.env.step, [3] * 40)

    def test_a_finished_episode_ignores_its_action(self):
        self.env.reset()
        self.env.step([0] * 40)
        observation, reward, done, *_ = self.env.step([99] * 40)
        self.assertTrue(done.all())
        self.assertFalse(reward.any() or observation["node"].any())

    def test_observations_are_the_callers_to_keep_or_change(self):
        before, _ = self.env.reset()
        actions = first_allowed(before["action_mask"])
        after, *_ = self.env.step(actions)
        self.assertTrue(before["action_mask"][:, 1].all())
        after["action_mask"][:] = False
        self.assertTrue(self.env.action_masks()[:, 2].all())

    def test_features_are_padded_to_the_largest_instance(self):
        self.assertEqual((self.env.x.shape, self.env.adj.shape), ((2, 12, 7), (2, 12, 12)))
        np.testing.assert_array_equal(self.env.adj[0, :5, :5], self.env.instances[0].adj)
        self.assertFalse(self.env.x[0, 5:].any())
        self.assertEqual(list(self.env.instance_index[19:21]), [0, 1])

    def test_stepping_needs_a_reset(self):
        self.assertRaisesRegex(TourneyError, "reset", self.env.step, [0] * 40)

    @unittest.skipUnless(importlib.util.find_spec("gymnasium"), "Gymnasium is not installed")
    def test_the_spaces_hold_what_the_environment_gives_and_takes(self):
        observation, _ = self.env.reset()
        self.assertIn(observation, self.env.observation_space)
        self.assertIn(first_allowed(observation["action_mask"]), self.env.action_space)
