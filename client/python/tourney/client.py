"""Requests to the server, with the retries that are safe."""

from __future__ import annotations

import json
import secrets
import ssl
import time
from collections.abc import Mapping
from http.client import HTTPException, HTTPResponse
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from . import connections
from .errors import ApiError, InvalidError, TourneyError, UnreachableError
from .login import find_login

TURNED_AWAY = (429, 503)  # the request had no effect
LOST_BY_PROXY = (502, 504)  # it may have had one


class Client:
    """A server's address and a token. It is cheap to make, and safe in threads and after a fork."""

    #: Seconds of silence after which a request has failed.
    timeout: float = 300
    #: Seconds before each retry. A server that has never answered this client gets the first two.
    pauses: tuple[float, ...] = (0, 0.25, 0.5, 1, 2, 4, 8)
    #: A longer Retry-After, such as a daily quota's, is raised and not waited for.
    longest_wait: float = 10

    def __init__(self, url: str | None = None, token: str | None = None) -> None:
        self.url, self.token = find_login(url, token)
        self._origin, self._prefix = _split(self.url)
        self._has_answered = False

    def __repr__(self) -> str:
        return f"Client({self.url!r})"

    def get(self, path: str, **query: Any) -> Any:
        """The JSON reply to a GET."""
        return self._parse(self.request("GET", path, query=query, repeatable=True))

    def post(self, path: str, body: Any = None, **options: Any) -> Any:
        """The JSON reply to a POST. The options are those of `request`."""
        return self._parse(self.request("POST", path, body, **options))

    def request(
        self,
        method: str,
        path: str,
        body: Any = None,
        *,
        query: Mapping[str, Any] | None = None,
        headers: Mapping[str, str] | None = None,
        repeatable: bool = False,
    ) -> bytes:
        """Sends bytes as they are and any other body as JSON, and returns the reply's body.

        A request that may have taken effect is sent again only if it is `repeatable`.
        """
        target = self._prefix + path + _query_string(query or {})
        content = body if body is None or isinstance(body, bytes) else to_json(body)
        all_headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        all_headers.update(headers or {})
        pauses = list(self.pauses if self._has_answered else self.pauses[:2])
        while True:
            try:
                return self._send(method, target, content, all_headers, repeatable)
            except _Passing as passing:
                error = passing.error
            wait = error.retry_after or 0 if isinstance(error, ApiError) else 0
            if not pauses or wait > self.longest_wait:
                raise error
            time.sleep(max(wait, pauses.pop(0)))

    def _send(
        self,
        method: str,
        target: str,
        body: bytes | None,
        headers: dict[str, str],
        repeatable: bool,
    ) -> bytes:
        connection = None
        try:
            # An idle connection may prove dead, which only a repeatable request survives.
            connection = (connections.borrow if repeatable else connections.connect)(self._origin)
            connection.sock.settimeout(self.timeout)
            connection.request(method, target, body, headers)
            response = connection.getresponse()
            content = response.read()
        except BaseException as cause:
            if connection:
                connection.close()
            if not isinstance(cause, (OSError, HTTPException)):
                raise
            reason = _why(cause)
            lost = UnreachableError(f"Cannot reach the Tourney server at {self.url}: {reason}.")
            if (repeatable or not connection) and not isinstance(cause, ssl.CertificateError):
                raise _Passing(lost) from None
            raise lost from None
        if repeatable:
            connections.give_back(self._origin, connection)
        else:
            connection.close()
        self._has_answered = True
        if response.status < 300:
            return content
        refusal = self._refusal(response, content)
        if response.status in TURNED_AWAY or (repeatable and response.status in LOST_BY_PROXY):
            raise _Passing(refusal)
        raise refusal

    def _refusal(self, response: HTTPResponse, content: bytes) -> ApiError:
        try:
            detail = str(json.loads(content)["detail"])
        except (LookupError, TypeError, ValueError):
            location = response.getheader("Location")
            moved = f" and points to {location}" if location else ""
            detail = f"{self.url} answered {response.status} {response.reason}{moved}."
        seconds = response.getheader("Retry-After", "")
        kind = InvalidError if response.status == 422 else ApiError
        return kind(detail, response.status, int(seconds) if seconds.isdecimal() else None)

    def _parse(self, content: bytes) -> Any:
        try:
            return json.loads(content)
        except ValueError:
            raise TourneyError(f"{self.url} did not answer in JSON, as Tourney does.") from None


class _Passing(Exception):
    """Carries an error that a retry may cure."""

    def __init__(self, error: TourneyError) -> None:
        self.error = error


def to_json(value: Any) -> bytes:
    """Takes NumPy's arrays and numbers, tensors and ranges as well."""

    def plain(item: Any) -> Any:
        return item.tolist() if hasattr(item, "tolist") else list(item)

    return json.dumps(value, separators=(",", ":"), default=plain).encode()


def segment(name: str) -> str:
    """A name as one part of a path."""
    return quote(name, safe="")


def once() -> dict[str, Any]:
    """The options for a request that the server must act on once, however often it is sent."""
    return {"headers": {"Idempotency-Key": secrets.token_hex(16)}, "repeatable": True}


def _split(url: str) -> tuple[connections.Origin, str]:
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname:
            secure = parts.scheme == "https"
            port = parts.port or (443 if secure else 80)
            return connections.Origin(secure, parts.hostname, port), parts.path
    except ValueError:
        pass
    raise TourneyError(f"{url!r} is not an address such as http://127.0.0.1:8080.")


def _query_string(query: Mapping[str, Any]) -> str:
    given = {
        name: json.dumps(value) if isinstance(value, bool) else value
        for name, value in query.items()
        if value is not None
    }
    return f"?{urlencode(given, quote_via=quote)}" if given else ""


def _why(cause: BaseException) -> str:
    if isinstance(cause, ssl.CertificateError):
        return f"its certificate is not trusted ({cause.verify_message.rstrip('.')})"
    if not isinstance(cause, OSError):
        return "its reply was cut short, or is not HTTP"
    reason = cause.strerror or str(cause)
    return reason[:1].lower() + reason[1:]
