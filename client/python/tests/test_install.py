import os
import shutil
import subprocess
import sys
import venv
import zipfile

import tourney

from .support import PROGRAMS, ROOT, ServerTest

# The system's NumPy, pip and setuptools stand in for those that pip would download.
OFFLINE = ("--quiet", "--no-index", "--no-build-isolation", "--no-cache-dir")
PROBE = "import tourney; print(tourney.__file__, tourney.Env(5, seed=1235).adj[0, 3])"


class Install(ServerTest):
    def run_program(self, *command):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return subprocess.check_output(command, cwd=self.folder, env=environment, text=True)

    def copy_of_source(self, name):
        shutil.copytree(ROOT / "client/python", self.folder / name / "client/python")
        return self.folder / name

    def check_install(self, name, requirement):
        python = self.folder / name / "bin/python"
        venv.create(self.folder / name, system_site_packages=True, symlinks=True)
        self.run_program(python, "-m", "pip", "install", *OFFLINE, requirement)
        location, distance = self.run_program(python, "-c", PROBE).split()
        self.assertIn(f"/{name}/", location)
        self.assertEqual(distance, "53")

    def test_a_wheel_installs(self):
        source = self.copy_of_source("tree") / "client/python"
        self.run_program(sys.executable, "-m", "pip", "wheel", "--no-deps", *OFFLINE, source)
        wheel = self.folder / f"tourney-{tourney.__version__}-py3-none-any.whl"
        with zipfile.ZipFile(wheel) as archive:
            self.assertIn("tourney/py.typed", archive.namelist())
        self.check_install("from-wheel", wheel)

    def test_a_git_url_installs(self):
        repository = self.copy_of_source("repository")
        git = ("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost")
        self.run_program(*git, "init", "--quiet")
        self.run_program(*git, "add", ".")
        self.run_program(*git, "commit", "--quiet", "--no-gpg-sign", "--message", "Test")
        self.check_install("from-git", f"git+file://{repository}#subdirectory=client/python")

    def test_the_version_is_the_servers(self):
        version = self.run_program(PROGRAMS / "tourneyd", "--version").split()[-1]
        self.assertEqual(tourney.__version__, version)
