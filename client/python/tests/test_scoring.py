from unittest import mock

import numpy as np

import tourney

from .support import ServerTest

TOURS = [[1, 14, 3, 10, 11, 15, 9, 2, 16, 17, 8, 4, 19, 5, 18, 20, 7, 1], [1, 1], [1, 3, 14, 1]]


class Scoring(ServerTest):
    def setUp(self):
        self.instance = tourney.Instance.generate(20, 1)

    def test_many_tours_score_as_each_does_alone(self):
        for options in ({}, {"samples": 200, "seed": 0}):
            alone = [tourney.score(tour, self.instance, **options) for tour in TOURS]
            self.assertEqual(list(tourney.score(TOURS, self.instance, **options)), alone)
        self.assertEqual(tourney.score([], self.instance).shape, (0,))

    def test_samples_estimate_the_exact_score(self):
        report = tourney.evaluate(TOURS[0], self.instance, samples=20_000, seed=1)
        exact = tourney.score(TOURS[0], self.instance, samples=5, exact=True)
        self.assertNotEqual(report["score"], exact)
        self.assertLess(abs(report["score"] - exact), 4 * report["stderr"])

    def test_more_tours_than_a_request_holds_meet_the_same_noise(self):
        reports = tourney.evaluate(np.tile(TOURS[0], (10_001, 1)), self.instance, samples=2)
        self.assertEqual(len(reports), 10_001)
        self.assertEqual(reports[0], reports[-1])

    def test_a_request_that_is_too_large_is_split(self):
        proxy = self.new_proxy()
        instance = tourney.Instance.generate(20, 1, url=proxy.url)
        proxy.answers = [(413, {})]
        self.assertEqual(list(tourney.score(TOURS, instance)), list(tourney.score(TOURS, instance)))
        with self.assertRaisesRegex(tourney.ApiError, "limit"):
            tourney.score(TOURS[:1], instance, samples=10**9)

    def test_a_bad_tour_is_named_by_its_place_among_all(self):
        with mock.patch("tourney.scoring._TOURS_AT_ONCE", 2):
            with self.assertRaisesRegex(tourney.InvalidError, r"^tours\[3\]: .*unknown node 21"):
                tourney.score(TOURS + [[1, 21, 1]], self.instance)
