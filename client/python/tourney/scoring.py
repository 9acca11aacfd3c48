"""Many tours and many samples in one request."""

from __future__ import annotations

import secrets
from typing import Any

import numpy as np

from .errors import ApiError
from .instance import Instance

# Half of the server's limits on one request.
_TOURS_AT_ONCE = 5_000
_NODES_AT_ONCE = 500_000


def score(
    tours: Any,
    instance: Instance,
    *,
    samples: int | None = None,
    exact: bool | None = None,
    seed: int | None = None,
) -> Any:
    """An array of the tours' scores, or a float for one tour.

    A score is the exact expectation, or with `samples` the mean of that many runs. All the tours
    meet the same noise. `exact=True` gives the expectation whatever `samples` is.
    """
    if exact or (exact is None and samples is None):
        options = {"samples": 0, "exact": True, "brief": True}
    else:
        options = {"samples": 1 if samples is None else samples}
    results = evaluate(tours, instance, seed=seed, **options)
    if isinstance(results, dict):
        return float(results["score"])
    return np.array([result["score"] for result in results], dtype=np.float64)


def evaluate(tours: Any, instance: Instance, *, seed: int | None = None, **options: Any) -> Any:
    """The server's whole report: a list of them, or a dict for one tour.

    The options are the fields of POST /v1/check_solution, such as `samples`, `exact` and `rng`.
    """
    tours = tours.tolist() if hasattr(tours, "tolist") else list(tours)
    # Chosen here, so that tours meet the same noise even if they take several requests.
    seed = secrets.randbits(32) if seed is None else seed
    request = {"instance": instance.reference, "seed": seed, **options}
    if tours and np.ndim(tours[0]) == 0:
        return _check(instance, {**request, "tour": tours})
    size = min(_TOURS_AT_ONCE, _NODES_AT_ONCE // (instance.n_nodes + 1))
    reports: list[Any] = []
    while len(reports) < len(tours):
        part = tours[len(reports):len(reports) + size]
        try:
            reports += _check(instance, {**request, "tours": part})["results"]
        except ApiError as error:
            if error.status != 413 or len(part) == 1:
                raise _counted_from(len(reports), error) from None
            size = len(part) // 2
    return reports


def _check(instance: Instance, request: dict[str, Any]) -> Any:
    return instance.client.post("/v1/check_solution", request, repeatable=True)


def _counted_from(first: int, error: ApiError) -> ApiError:
    """Makes the "tours[2]" of one request's message an index into all the tours."""
    place, _, rest = error.detail.partition("]")
    if not place.startswith("tours["):
        return error
    index = first + int(place.removeprefix("tours["))
    return type(error)(f"tours[{index}]{rest}", error.status, error.retry_after)
