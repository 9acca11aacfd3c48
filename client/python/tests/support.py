"""A real tourneyd, and a proxy in front of it that can lose replies."""

import json
import os
import subprocess
import tempfile
import threading
import unittest
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from unittest import mock

import numpy as np

import tourney

ROOT = Path(__file__).resolve().parents[3]
PROGRAMS = Path(os.environ.get("BUILD", ROOT / "build")) / "bin"
VECTORS = json.loads((ROOT / "tests/data/opswtw-vectors.json").read_text())
ORGANISER_TOKEN = "organiser-token-for-tests"


class Server:
    def __init__(self, folder):
        self.folder = folder
        self.start()

    def start(self):
        self.process = subprocess.Popen(
            [PROGRAMS / "tourneyd", "--port", "0", "--db", self.folder / "tourney.db"],
            env={**os.environ, "TOURNEY_ADMIN_TOKEN": ORGANISER_TOKEN},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.url = self.process.stdout.readline().split()[-1]

    def stop(self):
        self.process.terminate()
        self.process.communicate()


class ServerTest(unittest.TestCase):
    """Each class has a server at TOURNEY_URL, and no token or saved login."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.server = Server(cls.folder)
        cls.addClassCleanup(cls.server.stop)
        environment = mock.patch.dict(
            os.environ, TOURNEY_URL=cls.server.url, TOURNEY_TOKEN="", XDG_CONFIG_HOME=scratch.name
        )
        environment.start()
        cls.addClassCleanup(environment.stop)
        cls.organiser = tourney.Client(token=ORGANISER_TOKEN)

    def new_team(self):
        return tourney.register(self._testMethodName[:40], token=ORGANISER_TOKEN)

    def new_competition(self, name, mode, n_nodes, **rules):
        self.organiser.post(
            "/v1/competitions", {"id": name, "problem": "opswtw", "mode": mode, **rules}
        )
        self.organiser.post(f"/v1/competitions/{name}/generate", {"n_nodes": n_nodes, "seed": 1})

    def new_proxy(self):
        proxy = Proxy(self.server)
        threading.Thread(target=proxy.serve_forever, args=(0.01,)).start()
        self.addCleanup(proxy.server_close)
        self.addCleanup(proxy.shutdown)
        return proxy


class Proxy(ThreadingHTTPServer):
    """Serves the API under /prefix."""

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), Relay)
        self.target = target
        self.url = f"http://127.0.0.1:{self.server_port}/prefix"
        self.loses_every_other_reply = False
        self.answers = []  # (status, headers), to give in place of the server's next ones
        self.requests = []  # (path, body)


class Relay(BaseHTTPRequestHandler):
    def relay(self):
        proxy = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        proxy.requests.append((self.path, body))
        if proxy.answers:
            return self.reply(*proxy.answers.pop(0), b"<html>")
        connection = HTTPConnection(proxy.target.url.removeprefix("http://"))
        connection.request(self.command, self.path.removeprefix("/prefix"), body, self.headers)
        response = connection.getresponse()
        content = response.read()
        connection.close()
        if not (proxy.loses_every_other_reply and len(proxy.requests) % 2):
            self.reply(response.status, dict(response.getheaders()), content)

    do_GET = do_POST = do_DELETE = relay

    def reply(self, status, headers, content):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


def first_allowed(mask):
    """The lowest unvisited customer of each episode, or else the depot."""
    customers = mask[:, 1:]
    return np.where(customers.any(axis=1), customers.argmax(axis=1) + 1, 0)
