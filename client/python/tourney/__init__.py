"""The client of a Tourney server. What this module exports is the public interface."""

from .client import Client
from .competition import instances, leaderboard, register, submit
from .env import Env
from .env_rl import EnvRL
from .errors import ApiError, InvalidError, TourneyError, UnreachableError
from .instance import Instance
from .live import Policy, play, rehearse
from .observation import Observation
from .scoring import evaluate, score
from .vector import VectorEnv

__version__ = "0.1.0"

__all__ = [
    "ApiError",
    "Client",
    "Env",
    "EnvRL",
    "Instance",
    "InvalidError",
    "Observation",
    "Policy",
    "TourneyError",
    "UnreachableError",
    "VectorEnv",
    "evaluate",
    "instances",
    "leaderboard",
    "play",
    "register",
    "rehearse",
    "score",
    "submit",
]
