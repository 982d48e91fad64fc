"""Which format an input is in, by its first lines."""

from ppt.formats import foreign
from ppt.formats.catalogue import BY_NAME, FORMATS
from ppt.formats.text.head import Head
from ppt.formats.text.source import PLANAR_CODE, Source


def recognise(source: Source, points: bool = False) -> str:
    """The name of the format that the caller gave, or else of the first that fits the input.

    Where `points` are wanted, a format that is only rows of numbers has no claim.
    """
    asked = source.terms.format
    if asked in BY_NAME and not (points and asked == "edgelist"):
        return str(asked)
    if not source.start.startswith(PLANAR_CODE):
        foreign.refuse_binary(source)
    head = Head(source)
    if not head.lines and not source.start.startswith(PLANAR_CODE):
        raise source.error("the input is empty")
    if asked is None:
        foreign.refuse_text(head)
    return next(
        format.name
        for format in FORMATS
        if (format.rows or asked is None) and not (points and format.bare)
        if format.fits and format.fits(head)
    )
