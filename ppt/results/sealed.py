"""A result's arrays are open to its user, so it remembers what they were when it was checked."""

import hashlib
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ppt.core.errors import CheckError

Seal = tuple[object, ...]

SMALL = 1_000  # An array with fewer entries is quicker to copy than to hash.


@dataclass(frozen=True, eq=False, repr=False)
class Sealed:
    """A result whose claims rest on some arrays. Whatever writes it first asks for `vouched`."""

    _seal: Seal | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self._seal is None:
            object.__setattr__(self, "_seal", self._imprint())

    def _arrays(self) -> tuple[NDArray[Any] | None, ...]:
        """The arrays on which the claims rest."""
        return ()

    def _imprint(self) -> Seal:
        return tuple(map(_digest, self._arrays()))

    def vouched(self) -> Self:
        """This result, unless its arrays have been changed since it was made: a CheckError."""
        if self._seal != self._imprint():
            name = type(self).__name__
            raise CheckError(f"the arrays of this {name} were changed after it was made")
        return self


def _digest(array: NDArray[Any] | None) -> object:
    if array is None:
        return None
    if array.dtype == object:
        return tuple(array.flat)
    if array.size < SMALL:
        return array.tobytes()
    return hashlib.sha256(np.ascontiguousarray(array).data).digest()
