import json
import os
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from multiprocessing import get_context
from unittest import mock

import tourney
from tourney import Client, EnvRL

from .support import ORGANISER_TOKEN, PROGRAMS, ServerTest


def score_of_seed(seed):
    return tourney.score([1, 2, 3, 1], tourney.Instance.generate(5, seed))


class Failures(ServerTest):
    def setUp(self):
        self.sleep = mock.patch("tourney.client.time.sleep").start()
        self.addCleanup(mock.patch.stopall)

    def test_a_server_that_is_down_gets_one_sentence(self):
        with socket.socket() as unheard:
            unheard.bind(("127.0.0.1", 0))
            url = f"http://127.0.0.1:{unheard.getsockname()[1]}"
            with self.assertRaises(tourney.UnreachableError) as caught:
                tourney.Env(5, url=url)
        self.assertEqual(
            str(caught.exception), f"Cannot reach the Tourney server at {url}: connection refused."
        )
        self.assertIsNone(caught.exception.__context__)

    def test_a_busy_server_is_waited_for(self):
        proxy = self.new_proxy()
        proxy.answers = [(429, {"Retry-After": "3"}), (503, {})]
        self.assertIn("role", Client(proxy.url).get("/v1/me"))
        self.assertEqual([call.args[0] for call in self.sleep.call_args_list], [3, 0.25])

    def test_a_submission_whose_reply_is_lost_counts_once(self):
        self.new_competition("single", "tour", 5, total_quota=1)
        token, proxy = self.new_team(), self.new_proxy()
        proxy.loses_every_other_reply = True
        self.assertEqual(tourney.submit("single", [1, 1], url=proxy.url, token=token)["score"], 0)
        self.assertEqual(len(proxy.requests), 2)

    def test_what_cannot_be_repeated_is_not(self):
        proxy = self.new_proxy()
        proxy.loses_every_other_reply = True
        with self.assertRaises(tourney.UnreachableError):
            tourney.register("Once", url=proxy.url, token=ORGANISER_TOKEN)
        self.assertEqual(len(proxy.requests), 1)

    def test_a_tour_outlives_lost_replies_an_outage_and_a_restart(self):
        proxy = self.new_proxy()
        env, twin = EnvRL(20, seed=1, url=proxy.url), EnvRL(20, seed=1)
        expected = [twin.step(node) for node in (14, 3, 10, 11)]
        proxy.loses_every_other_reply = True
        steps = [env.step(14), env.step(3)]
        proxy.answers = [(502, {})] * (len(Client.pauses) + 1)
        self.assertRaisesRegex(tourney.ApiError, "502 Bad Gateway", env.step, 7)
        steps.append(env.step(10))
        self.restart_server()
        self.assertEqual(steps + [env.step(11)], expected)

    def test_a_reset_reopens_a_batch_that_the_server_has_lost(self):
        with tourney.VectorEnv(tourney.Instance.generate(5, 1, url=self.new_proxy().url)) as env:
            env.reset()
            self.restart_server()
            self.assertRaises(tourney.ApiError, env.step, [0])
            env.reset()
            self.assertTrue(env.step([0])[2].all())

    def restart_server(self):
        self.server.stop()
        self.server.start()
        os.environ["TOURNEY_URL"] = self.server.url
        type(self).organiser = Client(token=ORGANISER_TOKEN)

    def test_other_services_are_recognised(self):
        proxy = self.new_proxy()
        proxy.answers = [(200, {}), (301, {"Location": "/elsewhere"})]
        self.assertRaisesRegex(tourney.TourneyError, "JSON", Client(proxy.url).get, "/v1/me")
        self.assertRaisesRegex(tourney.ApiError, "301.*/elsewhere", Client(proxy.url).get, "/v1/me")


class Settings(ServerTest):
    def test_arguments_come_before_the_environment(self):
        with mock.patch.dict(os.environ, TOURNEY_TOKEN="from-the-environment\n"):
            self.assertEqual(Client().token, "from-the-environment")
            client = Client("localhost:1/", "given")
        self.assertEqual((client.url, client.token), ("http://localhost:1", "given"))
        self.assertNotIn("given", repr(client))

    def test_a_saved_login_serves_its_own_server_only(self):
        token = self.new_team()
        with mock.patch.dict(os.environ, XDG_CONFIG_HOME=str(self.folder / "saved")):
            login = [PROGRAMS / "tourney", "login", "--token", token, "--json"]
            saved = json.loads(subprocess.check_output(login))["saved_in"]
            with mock.patch.dict(os.environ, TOURNEY_URL=""):
                self.assertEqual(Client().get("/v1/me")["role"], "team")
            self.assertIsNone(Client("localhost:1").token)
            os.truncate(saved, 5)
            self.assertRaisesRegex(tourney.TourneyError, "login.json", Client)

    def test_bad_settings_are_refused_at_once(self):
        for url in ("ftp://localhost", "http://localhost:port", "http://:80"):
            self.assertRaisesRegex(tourney.TourneyError, "not an address", Client, url)
        self.assertRaisesRegex(tourney.TourneyError, "token", Client, token="two\nlines")

    def test_threads_and_forked_processes_do_not_share_a_connection(self):
        seeds = range(40)
        expected = [score_of_seed(seed) for seed in seeds]
        with get_context("fork").Pool(3) as processes:
            self.assertEqual(processes.map(score_of_seed, seeds, chunksize=1), expected)
        with ThreadPoolExecutor(3) as threads:
            self.assertEqual(list(threads.map(score_of_seed, seeds)), expected)
