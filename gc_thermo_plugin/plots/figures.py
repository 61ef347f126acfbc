"""What every matplotlib picture shares. No window opens, and pyplot's state is left alone."""

import io
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..argument_types import FilePath
from ..errors import EstimationError
from ..files.writing import replacing

BLUE, ORANGE, GREEN, GREY = "#0072b2", "#d55e00", "#009e73", "#777777"


class Picture(Figure):
    """Shows in a notebook, too, without pyplot."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()


def new_axes(title: str, xlabel: str, ylabel: str) -> Any:
    axes = Picture(figsize=(7, 4.6), layout="constrained").subplots()
    axes.set_title(literal(title), fontsize=11)
    axes.set(xlabel=literal(xlabel), ylabel=ylabel)
    axes.grid(alpha=0.25)
    axes.set_axisbelow(True)
    return axes


def literal(text: str) -> str:
    """Users' text, kept from being read as mathematics."""
    return text.replace("$", r"\$")


def shortened(name: str, limit: int = 34) -> str:
    return name if len(name) <= limit else name[: limit - 1] + "…"


def saved(figure: Figure, path: FilePath | None) -> Figure:
    if path is not None:
        if (kind := Path(path).suffix.lower()[1:]) not in ("png", "svg", "pdf"):
            raise EstimationError(f"{path} is not a picture's name: end it in .png, .svg or .pdf")
        with replacing(Path(path)) as temporary:
            figure.savefig(temporary, format=kind, dpi=130)
    return figure
