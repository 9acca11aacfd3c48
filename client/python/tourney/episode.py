"""One tour, stepped on noise that the caller draws."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from .client import Client
from .errors import ApiError, TourneyError
from .instance import Instance


class Episode:
    """Remembers its legs, so that it can be played again on a server that has lost it."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._legs: list[dict[str, int]] = []
        self._path: str | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_path": None}  # a copy opens an episode of its own

    def step(self, node: int, noise: int) -> Any:
        leg = {"node": node, "noise": noise, "seq": len(self._legs)}
        # Until a reply comes, nobody knows how far the server's episode has got.
        path, self._path = self._path, None
        try:
            path = path or self._open()
            reply = self._send(path, leg)
        except ApiError as error:
            if error.status != 404:  # which means that it expired, or that the server restarted
                raise
            path = self._open()
            reply = self._send(path, leg)
        self._legs.append(leg)
        self._path = path
        return reply

    def close(self) -> None:
        if self._path:
            release(self._instance.client, self._path)
        self._path = None

    def _open(self) -> str:
        request = {"instance": self._instance.reference, "rng": "numpy"}
        opened = self._instance.client.post("/v1/episodes", request, repeatable=True)
        path = f"/v1/episodes/{opened['id']}"
        for leg in self._legs:
            self._send(path, leg)
        return path

    def _send(self, path: str, leg: dict[str, int]) -> Any:
        return self._instance.client.post(f"{path}/step", leg, repeatable=True)


def release(client: Client, path: str) -> None:
    """Frees episodes on the server. A failure costs nothing, because idle ones expire."""
    with suppress(TourneyError):
        # A new client gives up soon on a server that is down.
        Client(client.url, client.token).request("DELETE", path, repeatable=True)
