"""The moving parts of an SVG. They are SMIL, which plays in an <img>, where no script would."""

import numpy as np

from ppt.core.arrays import Floats, Indices
from ppt.render.figure import Areas, Dots, Figure, Film, Layer, Lines, pairs
from ppt.render.motion import evenly

MOVING = ("faces", "diagonals", "edges", "vertices")
MOST_FRAMES = 90  # The viewer moves each joint straight from one to the next.
SECONDS = 4.0  # From the first frame to the last.
REST = 0.6  # Seconds at each end of a motion that swings.


class Reel:
    """A film's frames in the order in which they play, and the share of the time at each."""

    def __init__(self, figure: Figure, film: Film) -> None:
        self.film = film
        self.order = evenly(len(film.frames), MOST_FRAMES)
        times = SECONDS * self.order / self.order[-1]
        if not film.loops:
            self.order = np.concatenate([self.order[:1], self.order, self.order[::-1]])
            times = np.concatenate([[0], REST + times, 2 * (REST + SECONDS) - times[::-1]])
        self.seconds, self.times = times[-1], times / times[-1]
        decimals = figure.fine - 1
        self.at = {k: list(map(",".join, pairs(film.frames[k], decimals))) for k in set(self.order)}

    def path(self, layer: Layer) -> str:
        """The whole layer as one <path> that moves."""
        if layer.name == "diagonals":
            values, times = self._diagonals(), np.repeat(self.times, 2)[1:-1]
        else:
            pattern, times = _pattern(layer), self.times
            values = [pattern.format(*self.at[k]) for k in self.order]
        timing = self._timing(values, times)
        return f'<path d="{values[0]}"><animate attributeName="d" {timing}/></path>'

    def follow(self, node: int, dx: float, dy: float) -> str:
        """What makes a label keep its place beside its node."""
        track = self.film.track(node, dx, dy)[self.order]
        timing = self._timing(list(map(",".join, pairs(track - track[0], 1))), self.times)
        return f'<animateTransform attributeName="transform" type="translate" {timing}/>'

    def _diagonals(self) -> list[str]:
        """Each step has its own lines at both its ends, so that they change at an instant."""
        most = max(map(len, self.film.diagonals))
        values = []
        for step in zip(self.order[:-1], self.order[1:], strict=True):
            ends = self.film.diagonals[min(step)].tolist()
            ends += [[0, 0]] * (most - len(ends))  # Paths blend only if they have one form.
            values += ["".join(f"M{self.at[k][a]} {self.at[k][b]}" for a, b in ends) for k in step]
        return values

    def _timing(self, values: list[str], times: Floats) -> str:
        shares = ";".join(f"{round(time, 4):g}" for time in times.tolist())
        return (
            f'dur="{self.seconds:g}s" repeatCount="indefinite" keyTimes="{shares}" '
            f'values="{";".join(values)}"'
        )


def _pattern(layer: Layer) -> str:
    """Path data, with {k} for the place of node k."""
    if isinstance(layer, Dots):
        return "".join(f"M{{{v}}}h0" for v in layer.nodes.tolist())
    if isinstance(layer, Areas):
        return "M" + " ".join(f"{{{v}}}" for v in layer.rings.members.tolist()) + "z"
    assert isinstance(layer, Lines)
    return _chained(layer.ends)


def _chained(ends: Indices) -> str:
    parts, last = [], None
    for a, b in ends.tolist():
        parts.append(f" {{{b}}}" if a == last else f"M{{{a}}} {{{b}}}")
        last = b
    return "".join(parts)
