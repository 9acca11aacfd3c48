"""An OPSWTW instance: its arrays here, and the reference by which the server knows it."""

from __future__ import annotations

import json
import os
import secrets
from functools import cached_property
from pathlib import Path
from typing import Any, Union

import numpy as np

from .arrays import Floats, Ints
from .client import Client
from .errors import ApiError, InvalidError

FilePath = Union[str, "os.PathLike[str]"]
Reference = Union[str, dict[str, Any]]

_COLUMNS = ("node", "x", "y", "opens", "closes", "prize")


class Instance:
    """The instance of a reference: "COMPETITION/NAME", an id, or {"n_nodes": 20, "seed": 1}.

    Node k is at index k - 1 of each array, so the depot is at index 0.
    """

    def __init__(
        self, reference: Reference, *, url: str | None = None, token: str | None = None
    ) -> None:
        self.client = Client(url, token)
        self.reference = reference
        self.name = reference.rpartition("/")[2] if isinstance(reference, str) else ""
        described = self.client.post(
            "/v1/describe_instance", {"instance": reference}, repeatable=True
        )
        if described["problem"] != "opswtw":
            raise InvalidError(f"{self.name or 'This'} is {described['problem']}, not opswtw.")
        self.n_nodes: int = described["n_nodes"]
        self.time_limit = float(described["time_limit"])
        rows = [[node[key] for key in _COLUMNS] + [self.time_limit] for node in described["nodes"]]
        #: The columns of the CSV file: number, x, y, window start and end, prize, time limit.
        self.x: Floats = np.array(rows, dtype=np.float64)
        self.tw_low, self.tw_high, self.prizes = self.x[:, 3], self.x[:, 4], self.x[:, 5]
        if "distances" in described:
            self.adj = np.array(described["distances"], dtype=np.int64)

    @classmethod
    def generate(
        cls,
        n_nodes: int,
        seed: int | None = None,
        *,
        url: str | None = None,
        token: str | None = None,
    ) -> Instance:
        """The instance of the 2021 `Env(n_nodes, seed)`."""
        seed = secrets.randbits(32) if seed is None else seed
        return cls({"n_nodes": n_nodes, "seed": seed}, url=url, token=token)

    @classmethod
    def load(
        cls,
        x_path: FilePath,
        adj_path: FilePath | None = None,
        *,
        url: str | None = None,
        token: str | None = None,
    ) -> Instance:
        """A CSV file, with its matrix of distances if it has one. The server stores nothing."""
        files = {"file": _read_text(x_path)}
        if adj_path is not None:
            files["matrix"] = _read_text(adj_path)
        try:
            # Later requests carry this form, which leaves out a matrix that says nothing new.
            canonical = Client(url, token).request(
                "POST",
                "/v1/describe_instance",
                {"instance": files},
                query={"format": "csv"},
                repeatable=True,
            )
        except ApiError as error:
            detail = f"{x_path}: {error.detail.removeprefix('instance: ')}"
            raise type(error)(detail, error.status, error.retry_after) from None
        instance = cls({"file": canonical.decode()}, url=url, token=token)
        instance.name = Path(x_path).stem
        return instance

    @cached_property
    def adj(self) -> Ints:
        """The distances, which are the longest travel times: `adj[origin, destination]`."""
        across, up = (np.subtract.outer(axis, axis) for axis in self.x[:, 1:3].T)
        distances: Floats = np.floor(np.sqrt(across * across + up * up) + 0.5)
        return distances.astype(np.int64)

    def __repr__(self) -> str:
        return f"<Instance {self.name + ' ' if self.name else ''}of {self.n_nodes} nodes>"


def _read_text(path: FilePath) -> str:
    """Only decodes. The server's reader deals with separators, titles and line ends."""
    content = Path(path).read_bytes()
    # The rules by which JSON's encoding is told suit any text that is mostly ASCII.
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return content.decode("latin-1")  # a code page; digits are the same in all of them
