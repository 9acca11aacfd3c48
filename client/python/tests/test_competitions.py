from contextlib import redirect_stderr
from io import StringIO
from unittest import mock

import numpy as np

import tourney

from .support import ServerTest, first_allowed

BOARD = "ai4tsp-track1-validation"
TOUR = [1, 19, 11, 35, 1]


def visit_all(instance, observation):
    return first_allowed(observation["action_mask"])


def visit_one_safely(instance, observation):
    """Whatever the noise, this earns the node's prize."""
    back = np.maximum(instance.adj[0], instance.tw_low) + instance.adj[:, 0]
    safe = (instance.adj[0] <= instance.tw_high) & (back <= instance.time_limit)
    return np.where(observation["node"] == 0, (instance.prizes * safe).argmax(), 0)


class Files(ServerTest):
    def test_every_form_of_a_solution_scores_alike(self):
        token = self.new_team()
        path = self.folder / "tour.out"
        path.write_text("\n".join(map(str, TOUR)))
        forms = (TOUR, np.array(TOUR), {"instance0001": TOUR}, path, str(path), path.read_bytes())
        (score,) = {tourney.submit(BOARD, form, token=token)["score"] for form in forms}
        self.assertAlmostEqual(score, tourney.score(TOUR, *tourney.instances(BOARD)), places=2)
        self.assertIn(score, [entry["score"] for entry in tourney.leaderboard(BOARD)])

    def test_a_lone_solution_names_its_instance_and_a_dry_run_is_not_entered(self):
        self.new_competition("pair", "tour", [5, 6])
        options = {"instance": tourney.instances("pair")[1].name, "token": self.new_team()}
        self.assertTrue(tourney.submit("pair", [1, 6, 1], dry_run=True, **options)["valid"])
        self.assertEqual(tourney.leaderboard("pair"), [])
        self.assertEqual(tourney.submit("pair", [1, 6, 1], **options)["covered"], 1)

    def test_tours_stepped_in_env_rl_score_the_same_as_a_track_2_file(self):
        self.new_competition("track2", "replay", 20, samples=5, seed=12345)
        (instance,) = tourney.instances("track2")
        path = self.folder / "instance.csv"
        path.write_bytes(self.organiser.request(
            "GET", f"/v1/competitions/track2/instances/{instance.name}?format=csv"
        ))
        env, tours, total = tourney.EnvRL(from_file=True, x_path=path, seed=12345), {}, 0
        start = [14, 3, 10, 11, 15, 9, 2, 16, 17, 8, 4, 19, 5, 18, 20, 7, 1]
        for _ in range(5):
            tours[env.name] = [1, *start, 6, 12, 13]
            for node in tours[env.name][1:]:
                env.step(node)
            total += env.rewards + env.pen
            env.reset()
        entry = {instance.name: {"nodes": 20, "seed": 12345, "tours": tours}}
        self.assertAlmostEqual(
            tourney.submit("track2", entry, token=self.new_team())["score"], total / 5
        )

    def test_refusals_carry_the_servers_message(self):
        with self.assertRaisesRegex(tourney.ApiError, "token") as caught:
            tourney.submit(BOARD, TOUR)
        self.assertEqual(caught.exception.status, 401)
        self.assertRaisesRegex(tourney.ApiError, "no such", tourney.leaderboard, "no such")
        self.assertRaisesRegex(tourney.InvalidError, "optw", tourney.instances, "practice-optw")

    def test_a_daily_quota_is_raised_and_not_waited_for(self):
        self.new_competition("daily", "tour", 5, daily_quota=1)
        token = self.new_team()
        with mock.patch.object(tourney.Client, "longest_wait", 0):
            with self.assertRaisesRegex(tourney.ApiError, "daily quota") as caught:
                for _ in range(3):  # midnight may come between two of them
                    tourney.submit("daily", [1, 1], token=token)
        self.assertGreater(caught.exception.retry_after, 0)


class Live(ServerTest):
    def test_an_attempt_in_several_batches_earns_what_its_policy_should(self):
        at_depot = {"node": np.zeros(1)}
        prizes = [
            instance.prizes[visit_one_safely(instance, at_depot)]
            for instance in tourney.instances("practice-live")
        ]
        with mock.patch("tourney.live._EPISODES_AT_ONCE", 300), redirect_stderr(StringIO()) as bar:
            submission = tourney.play("practice-live", visit_one_safely, token=self.new_team())
            rehearsed = tourney.rehearse("practice-live", visit_one_safely)
        self.assertGreater(submission["score"], 0)
        self.assertAlmostEqual(submission["score"], np.mean(prizes))
        self.assertAlmostEqual(rehearsed, np.mean(prizes))
        self.assertRegex(bar.getvalue(), r"(?s)  0% of 800 .* 37% .*100% of 800 episodes\n$")

    def test_lost_replies_cost_no_quota_and_repeat_no_step(self):
        self.new_competition("once", "live", [4, 6], samples=3, total_quota=1)
        token, proxy = self.new_team(), self.new_proxy()
        proxy.loses_every_other_reply = True
        entered = tourney.play("once", visit_all, progress=False, url=proxy.url, token=token)
        name = entered["instances"][1]["name"]
        played = self.organiser.request("GET", f"/v1/submissions/{entered['id']}/instances/{name}")
        self.assertEqual(played.count(b"[1,2,3,4,5,6,1]"), 3)

    def test_a_policys_mistake_names_the_instance(self):
        with self.assertRaisesRegex(tourney.InvalidError, r"^instance\w+: episode 0: action 20 "):
            tourney.rehearse("practice-live", lambda instance, _: [20] * 100)

    def test_only_a_live_competition_is_played(self):
        self.assertRaisesRegex(tourney.InvalidError, "submit", tourney.play, BOARD, visit_all)
