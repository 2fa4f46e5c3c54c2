"""The hook through which a notebook shows our objects, whose pictures are drawn far above."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayable:
    """Something that Jupyter shows as HTML. The package sets `to_html` when it is imported."""

    to_html: ClassVar[Callable[[Any], str]]

    def _repr_html_(self) -> str:
        return Displayable.to_html(self)
