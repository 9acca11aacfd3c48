"""Runs the examples of the manual, each page's as one script."""

import os
import re
import subprocess
import sys

import tourney

from .support import ORGANISER_TOKEN, ROOT, ServerTest


class Docs(ServerTest):
    def run_examples(self, page, language, *interpreter):
        text = (ROOT / "docs" / page).read_text()
        blocks = re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
        self.assertGreater(len(blocks), 1)
        finished = subprocess.run(
            [*interpreter, "-c", "\n".join(blocks)],
            cwd=self.folder,
            env={**os.environ, "TOURNEY_TOKEN": ORGANISER_TOKEN},
            capture_output=True,
            text=True,
        )
        self.assertEqual(finished.returncode, 0, finished.stderr)
        return finished.stdout

    def score_on(self, competition, team):
        return {e["team"]: e["score"] for e in tourney.leaderboard(competition)}[team]

    def test_the_guide_in_curl_ends_in_a_ranked_entry(self):
        output = self.run_examples("participating.md", "sh", "bash", "-eu")
        self.assertNotIn('"detail"', output)
        self.assertIn('"expected"', output)
        self.assertRegex(output, r"\n\d+,Curlers,")
        self.assertTrue((self.folder / "instance.csv").read_text().startswith("CUSTNO"))
        self.assertGreater(self.score_on("ai4tsp-track1-validation", "Curlers"), 0)

    def test_the_guide_in_python_ends_in_ranked_entries(self):
        self.run_examples("participating.md", "python", sys.executable)
        self.assertGreater(self.score_on("ai4tsp-track1-validation", "Pythonistas"), 0)
        self.assertGreater(self.score_on("practice-live", "Pythonistas"), 0)

    def test_the_packages_manual_runs(self):
        self.run_examples("python.md", "python", sys.executable, "-W", "error")
