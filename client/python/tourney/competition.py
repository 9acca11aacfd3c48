"""Teams, entries by file, and leaderboards."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from .client import Client, once, segment
from .instance import Instance


def register(name: str, *, url: str | None = None, token: str | None = None) -> str:
    """Makes a team and returns its token, which the server shows only this once.

    Unless registration is open, it takes the organiser's token.
    """
    return str(Client(url, token).post("/v1/teams", {"name": name})["token"])


def instances(
    competition: str, *, url: str | None = None, token: str | None = None
) -> list[Instance]:
    """The instances of an OPSWTW competition."""
    listed = Client(url, token).get(f"{path_of(competition)}/instances")["instances"]
    return [Instance(f"{competition}/{item['name']}", url=url, token=token) for item in listed]


def submit(
    competition: str,
    solution: Any,
    *,
    instance: str | None = None,
    dry_run: bool = False,
    url: str | None = None,
    token: str | None = None,
) -> dict[str, Any]:
    """Enters a solution, and returns the submission with its `score`.

    The solution is a tour, a list of routes, a dict from instance names to either, the dict of a
    Track 2 file, or a file's path or bytes. `instance` names the one that a lone solution is for.
    `dry_run` only checks the form.
    """
    body = Path(solution).read_bytes() if isinstance(solution, (str, os.PathLike)) else solution
    query = {"instance": instance, "dry_run": dry_run}
    path = f"{path_of(competition)}/submissions"
    return dict(Client(url, token).post(path, body, query=query, **once()))


def leaderboard(
    competition: str, *, url: str | None = None, token: str | None = None
) -> list[dict[str, Any]]:
    """The entries, best first, each with `rank`, `team` and `score`."""
    return list(Client(url, token).get(f"{path_of(competition)}/leaderboard")["entries"])


def path_of(competition: str) -> str:
    return f"/v1/competitions/{segment(competition)}"
