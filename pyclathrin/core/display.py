"""The hook through which a notebook shows our objects, whose pictures are drawn far above."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayable:
    """Something that Jupyter shows as HTML. The package sets both hooks when it is imported."""

    to_html: ClassVar[Callable[[Any], str]]
    to_view: ClassVar[Callable[..., Any]]

    def view(self, **options: Any) -> Any:
        """Return an interactive 3D view, with a slider over the frames of a run.

        Parameters
        ----------
        options
            `style`, `free`, `opacity`, `colours`, `select` and `near`, as for `pyclathrin.render`.
            A run is thinned to at most `most_frames` frames (200 by default), and to a page of
            about `megabytes` MB (28 by default).

        Returns
        -------
        View
            A page that Jupyter shows. Its `save(path)` writes one HTML file that works offline.

        Examples
        --------
        >>> from pathlib import Path
        >>> _ = patchy.cage("barrel").view(style="beads").save("barrel.html")
        >>> Path("barrel.html").exists()
        True
        """
        return Displayable.to_view(self, **options)

    def _repr_html_(self) -> str:
        return Displayable.to_html(self)
