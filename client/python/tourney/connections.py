"""Open connections, shared by all clients so that a thousand environments need only one."""

from __future__ import annotations

import atexit
import os
from http.client import HTTPConnection, HTTPSConnection
from typing import NamedTuple

CONNECT_SECONDS = 10


class Origin(NamedTuple):
    secure: bool
    host: str
    port: int


# By process too, because a forked child must leave its parent's sockets alone.
_idle: dict[tuple[int, Origin], list[HTTPConnection]] = {}


def connect(origin: Origin) -> HTTPConnection:
    kind: type[HTTPConnection] = HTTPSConnection if origin.secure else HTTPConnection
    connection = kind(origin.host, origin.port, timeout=CONNECT_SECONDS)
    try:
        connection.connect()
    except BaseException:
        connection.close()
        raise
    return connection


def borrow(origin: Origin) -> HTTPConnection:
    """An idle connection, which the server may have closed since, or else a new one."""
    try:
        return _idle[os.getpid(), origin].pop()
    except LookupError:
        pass
    return connect(origin)


def give_back(origin: Origin, connection: HTTPConnection) -> None:
    if connection.sock:
        _idle.setdefault((os.getpid(), origin), []).append(connection)


@atexit.register
def close_idle() -> None:
    for connections in list(_idle.values()):
        while connections:
            connections.pop().close()
