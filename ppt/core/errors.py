"""Everything that ppt raises or warns of. Each error knows its exit status."""

import warnings
from collections.abc import Hashable, Iterable, Sequence


class PptError(Exception):
    """The root of our errors."""

    status = 3


class InternalError(PptError):
    """A fault of ours: a result failed a check that it should always pass."""


class InputError(PptError, ValueError):
    """The input or an option is wrong. The message names the file, the place and the cause."""

    status = 2


class LimitError(InputError):
    """The input is past a stated limit."""


class Rejection(PptError):
    """A "no": the input is well formed, but lacks the property that was asked for."""

    status = 1


class NotLamanError(Rejection):
    """`witness` is k vertices that span more than 2k − 3 edges, or None if edges are too few."""

    def __init__(self, message: str, witness: Sequence[Hashable] | None = None) -> None:
        super().__init__(message)
        self.witness = witness


class NotPlanarError(Rejection):
    """`kuratowski` is the edges of a subdivided K5 or K3,3, or None if it was not sought."""

    def __init__(self, message: str, kuratowski: Sequence[Sequence[Hashable]] | None = None):
        super().__init__(message)
        self.kuratowski = kuratowski


class CheckError(Rejection):
    """A drawing, a Henneberg sequence or a hierarchy fails its check."""


class Fault(Exception):
    """What the mathematics finds wrong. It knows no labels, so its text has vertices `named`."""


def named(vertices: Iterable[int]) -> str:
    """Vertex numbers within a message, for `Graph.tell` to turn into the user's labels."""
    return f"⟨{' '.join(map(str, vertices))}⟩"


class PptWarning(UserWarning):
    """The input was usable, but not quite as it stood."""


def warn(message: str) -> None:
    warnings.warn(message, PptWarning, stacklevel=3)
