"""Where the server's address and the token come from."""

from __future__ import annotations

import json
import os

from .errors import TourneyError

DEFAULT_URL = "http://127.0.0.1:8080"


def find_login(url: str | None, token: str | None) -> tuple[str, str | None]:
    """Fills in what is missing from the environment, and then from `tourney login`."""
    url = url or os.environ.get("TOURNEY_URL")
    token = token or os.environ.get("TOURNEY_TOKEN")
    saved = {} if url and token else _read_saved()
    url = _tidy(url or saved.get("server") or DEFAULT_URL)
    if not token and saved.get("server") == url:  # a saved token goes to no other server
        token = saved.get("token")
    token = token.strip() if token else None
    if token and not (token.isascii() and token.isprintable()):
        raise TourneyError("The token holds a character that no token has.")
    return url, token


def _tidy(url: str) -> str:
    url = url.strip().rstrip("/")
    return url if "://" in url else f"http://{url}"


def _read_saved() -> dict[str, str]:
    folder = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    path = os.path.join(folder, "tourney", "login.json")
    if not os.path.exists(path):
        return {}
    try:
        with open(path, "rb") as file:
            saved = dict(json.load(file))
    except (OSError, TypeError, ValueError) as error:
        raise TourneyError(f"Cannot read {path} (`tourney logout` removes it): {error}") from None
    return {key: value for key, value in saved.items() if isinstance(value, str)}
