"""Deviations of several models from reference values, in percent."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from thermophy._constants import Floats
from thermophy._plots.canvas import literal, new_figure

_STYLES = (
    {"color": "#d55e00", "marker": "s", "markersize": 4},
    {"color": "#0072b2", "marker": "o", "markersize": 4},
    {"color": "#009e73", "marker": "^", "markersize": 4},
    {"color": "#cc79a7", "marker": "v", "markersize": 4},
)
_CANTERA_STYLE = {"color": "black", "marker": "+", "markersize": 5, "linestyle": ":"}


class Panel(NamedTuple):
    """One subject, with each model's deviation at its temperatures."""

    title: str
    T: Floats
    deviations: Mapping[str, Floats]


def curves_figure(title: str, panels: Sequence[Panel]) -> Any:
    """Deviation against temperature, one panel for each subject."""
    columns = len(panels) if len(panels) <= 5 else 4 if len(panels) <= 12 else 6
    rows = -(-len(panels) // columns)
    figure = new_figure(max(2.6 * columns, 8.5), 2.0 * rows + 1.1)
    for n, panel in enumerate(panels):
        axes = figure.add_subplot(rows, columns, n + 1)
        axes.axhline(0, color="grey", linewidth=0.8)
        every = 1 + len(panel.T) // 10
        for model, style in _styles(panel).items():
            values = panel.deviations[model]
            axes.plot(panel.T, values, label=model, linewidth=1.2, markevery=every, **style)
        axes.set_title(literal(panel.title), fontsize="medium")
        if n % columns == 0:
            axes.set_ylabel("deviation, %")
        if n >= len(panels) - columns:
            axes.set_xlabel("T, K")
    return _finished(figure, title)


def dots_figure(title: str, panels: Sequence[Panel]) -> Any:
    """Each subject's deviation, averaged over its temperatures, side by side."""
    figure = new_figure(max(0.2 * len(panels), 8.5), 4.8)
    axes, places = figure.subplots(), np.arange(len(panels))
    axes.axhline(0, color="grey", linewidth=0.8)
    for model, style in _styles(panels[0]).items():
        means = [panel.deviations[model].mean() for panel in panels]
        axes.plot(places, means, label=model, **{**style, "linestyle": "none", "markersize": 6})
    axes.set_xticks(places, [literal(panel.title) for panel in panels], rotation=90)
    axes.set(xlim=(-1, len(panels)), ylabel="deviation, %")
    axes.grid(axis="x", alpha=0.3)
    return _finished(figure, title)


def _styles(panel: Panel) -> dict[str, Mapping[str, Any]]:
    models = enumerate(panel.deviations)
    return {m: _CANTERA_STYLE if m.startswith("Cantera") else _STYLES[n] for n, m in models}


def _finished(figure: Any, title: str) -> Any:
    figure.suptitle(literal(title))
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure
