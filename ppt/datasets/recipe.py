"""The options that shape a dataset's records."""

from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from ppt.api.pipeline import MOST_EFFORT
from ppt.core import limits
from ppt.core.errors import InputError, LimitError

Model = Literal["graph", "points"]
Region = Literal["square", "disc", "gaussian"]

TYPE_TWO = 0.5
EFFORT = 1.0
MOST_STEPS = 10**7


@dataclass(frozen=True)
class Recipe:
    """Record k depends on this and on k alone. An option that is not in use is None."""

    model: Model
    vertices: tuple[int, int]
    seed: int
    type_two: float | None = None
    effort: float | None = None
    distribution: Region | None = None
    flips: int | None = None
    non_pointed: int | None = None

    def options(self) -> dict[str, Any]:
        """As the manifest holds them, and as `make_recipe` takes them."""
        return {name: value for name, value in vars(self).items() if value is not None}

    def random(self, index: int) -> np.random.Generator:
        """A stream of its own for each record, whoever makes it and in whatever order."""
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(index,)))


def make_recipe(
    model: Model,
    vertices: int | tuple[int, int],
    seed: int,
    type_two: float | None = None,
    effort: float | None = None,
    distribution: Region | None = None,
    flips: int | None = None,
    non_pointed: int = 0,
) -> Recipe:
    """Check the options and fill in the model's defaults, so that the manifest states them all."""
    sizes, seed = _vertex_range(vertices), whole_number("the seed", seed, 0)
    _require_choice("model", model, get_args(Model))
    spare = _non_pointed(non_pointed, model, sizes[0]) or None
    if model == "graph":
        _refuse_options(model, distribution=distribution, flips=flips)
        share = _number("the share of type II steps", TYPE_TWO if type_two is None else type_two, 1)
        effort = _number("the effort", EFFORT if effort is None else effort, MOST_EFFORT)
        return Recipe(model, sizes, seed, type_two=share, effort=effort, non_pointed=spare)
    _refuse_options(model, type_two=type_two, effort=effort)
    region = distribution or "square"
    _require_choice("distribution", region, get_args(Region))
    # The sweep's edges are steep, and the walk takes about 3n² steps to forget that.
    mixed = min(3 * sizes[1] ** 2, MOST_STEPS)
    steps = mixed if flips is None else whole_number("the flips", flips, 0)
    return Recipe(model, sizes, seed, distribution=region, flips=steps, non_pointed=spare)


def whole_number(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")
    return int(value)


def _vertex_range(vertices: Any) -> tuple[int, int]:
    ends = vertices if isinstance(vertices, tuple | list) and len(vertices) == 2 else [vertices] * 2
    low, high = (whole_number("the number of vertices", end, 3) for end in ends)
    if low > high:
        raise InputError(f"the range of vertices {low}:{high} is empty")
    if high > limits.ASSIGN_VERTICES:
        limit = limits.ASSIGN_VERTICES
        raise LimitError(f"{high:,} vertices are past the limit of {limit:,} for a record")
    return low, high


def _non_pointed(value: Any, model: Model, n: int) -> int:
    count = whole_number("the number of non-pointed vertices", value, 0)
    if count > n - 3:
        raise InputError(
            f"of {n:,} vertices, at most {n - 3:,} can be non-pointed, since three or more are on "
            f"the hull: {count:,} would need at least {count + 3:,} vertices in every record"
        )
    if model == "points" and count > n // 2:
        raise InputError(
            f"of {n:,} random points, too few may be inside the hull for {count:,} to be "
            f"non-pointed: the points model allows {n // 2:,}, and the graph model {n - 3:,}"
        )
    return count


def _number(name: str, value: Any, most: float) -> float:
    if not isinstance(value, int | float) or not 0 <= value <= most:
        raise InputError(f"{name} must be from 0 to {most:,}, not {value!r}")
    return float(value)


def _require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"there is no {name} {value!r}: choose from {', '.join(choices)}")


def _refuse_options(model: str, **given: object) -> None:
    for name, value in given.items():
        if value is not None:
            raise InputError(f"the {model} model has no option {name.replace('_', '-')}")
