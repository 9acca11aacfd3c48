"""What a policy sees."""

from typing import TypedDict

from .arrays import Bools, Floats, Ints


class Observation(TypedDict):
    """Each array has a row for each episode. Nodes are indices from 0, the depot."""

    node: Ints
    time: Floats
    #: The nodes that may come next. The depot always may, and once it is reached nothing else.
    action_mask: Bools
