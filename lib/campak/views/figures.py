"""Figures in the book's style, shown with a caption, alt text and a record of their data."""

import base64
import io
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection, QuadMesh
from matplotlib.figure import Figure
from PIL import Image

from campak.text import Text, Words, rounded
from campak.typeset import Prose, bilingual

DATA_TYPE = "application/vnd.campak.figure+json"
WIDTH = 4.8  # inches: narrow enough that 10-point text can be read on a phone
DPI, SCREEN_DPI = 220, 118
SAMPLES = 9


class BookFigure(Figure):
    """A Matplotlib figure that shows itself in a notebook without pyplot."""

    def __init__(self, width: float, height: float, **options: Any) -> None:
        super().__init__(figsize=(width, height), **options)
        FigureCanvasAgg(self)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return png(self), {"width": round(self.get_figwidth() * SCREEN_DPI)}


def figure(
    rows: int = 1, columns: int = 1, height: float | None = None, **options: Any
) -> tuple[BookFigure, Any]:
    """A figure and its axes, as from `pyplot.subplots`."""
    drawing = BookFigure(WIDTH, height or 1.4 + 1.7 * rows, layout="constrained")
    axes = drawing.subplots(rows, columns, **options)
    for panel in drawing.axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(color="#e4e4e4", linewidth=0.6)
        panel.set_axisbelow(True)
        panel.ticklabel_format(useMathText=True, useOffset=False, scilimits=(-4, 6))
    return drawing, axes


def _break_long_labels(drawing: Figure) -> None:
    """Give each language a line of its own where an axis label is longer than its axis."""
    drawing.draw_without_rendering()
    for panel in drawing.axes:
        for side, label in enumerate([panel.xaxis.label, panel.yaxis.label]):
            if label.get_window_extent().size[side] > panel.get_window_extent().size[side]:
                label.set_text(label.get_text().replace(" | ", " |\n"))


def png(drawing: Figure) -> bytes:
    """A PNG with a palette, which is a third of the size and looks the same."""
    _break_long_labels(drawing)
    full, small = io.BytesIO(), io.BytesIO()
    drawing.savefig(full, format="png", dpi=DPI, facecolor="white")
    image = Image.open(full).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    image.save(small, format="png", optimize=True)
    return small.getvalue()


def _rounded(values: Any, digits: int = 5, floor: float = 0) -> list[float | None]:
    return [
        None if not np.isfinite(value) else 0.0 if abs(value) < floor else rounded(value, digits)
        for value in np.asarray(values, dtype=float)
    ]


def _record(label: Any, points: Any, axes: Axes) -> dict[str, Any]:
    x, y = np.asarray(points, dtype=float).T
    picked = np.unique(np.linspace(0, len(x) - 1, SAMPLES).round().astype(int))
    drawn = y[np.isfinite(y)] if np.isfinite(y).any() else np.zeros(1)
    # What is too small to see is mostly round-off, which differs from machine to machine.
    floor = 1e-7 * np.abs(drawn).max() if axes.get_yscale() == "linear" else 0
    return {
        "label": "" if str(label).startswith("_") else str(label),
        "x": _rounded(x[picked], 7),
        "y": _rounded(y[picked], floor=floor),
        "range": _rounded([drawn.min(), drawn.max()], floor=floor),
    }


def drawn_data(axes: Axes) -> list[dict[str, Any]]:
    """A few points of each curve, band, bar series and map in a panel.

    A curve drawn with `gid="erratic"` is left out: it is not the same on every machine.
    """
    series = [
        (line.get_label(), line.get_xydata()) for line in axes.lines if line.get_gid() != "erratic"
    ]
    for bars in axes.containers:
        if (heights := getattr(bars, "datavalues", None)) is not None:
            series.append((bars.get_label(), list(enumerate(heights))))
    for area in axes.collections:
        if isinstance(area, QuadMesh):
            series.append(
                (area.get_label(), list(enumerate(np.ravel(np.asarray(area.get_array())))))
            )
        elif isinstance(area, PolyCollection) and area.get_paths():
            series.append((area.get_label(), area.get_paths()[0].vertices))
    return [_record(label, points, axes) for label, points in series if np.size(points)]


def picture(drawing: Figure, alt: Words) -> tuple[dict[str, Any], dict[str, Any]]:
    """A figure as the data and the metadata of a notebook's output."""
    words = Text.of(alt)
    data = {"image/png": base64.b64encode(png(drawing)).decode(), "text/plain": str(words)}
    size = {"width": round(drawing.get_figwidth() * SCREEN_DPI)}
    return data, {"image/png": size, "campak": {"alt": {"id": words.id, "en": words.en}}}


def show(drawing: Figure, name: str, caption: Words, alt: Words) -> None:
    """Show a figure with its caption, in which `$...$` is maths, and its alt text.

    nbval ignores images, so the drawn data goes out beside the image, under `name`.
    """
    from IPython.display import display

    words = Prose.of(caption)
    panels = [drawn_data(axes) for axes in drawing.axes if axes.get_label() != "<colorbar>"]
    data, metadata = picture(drawing, alt)
    display(data | {DATA_TYPE: {"name": name, "panels": panels}}, metadata=metadata, raw=True)
    html = f'<div class="campak-caption">{bilingual(words, "p")}</div>'
    display({"text/html": html, "text/plain": words.joined("\n")}, raw=True)
