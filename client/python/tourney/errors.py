"""What this package raises."""

from __future__ import annotations


class TourneyError(Exception):
    """The base of the errors below."""


class UnreachableError(TourneyError, ConnectionError):
    """No answer came from the server."""


class ApiError(TourneyError):
    """A refusal. Its text is the server's message."""

    def __init__(self, detail: str, status: int = 422, retry_after: int | None = None) -> None:
        super().__init__(detail)
        self.detail = detail
        self.status = status
        self.retry_after = retry_after


class InvalidError(ApiError, ValueError, AssertionError):
    """A tour, step or file that breaks the rules. The 2021 code asserted these."""
