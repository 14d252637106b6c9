"""A case's comparisons as rows of text."""

import numpy as np

from thermophy._constants import Floats
from thermophy._validation.cases import CASES, PAPER_CASES, PAPER_TOTALS, PaperFigures
from thermophy._validation.compare import Comparison


def report_rows(case: str, comparisons: list[Comparison]) -> list[list[str]]:
    """A heading, then the mean and the worst size of each deviation. Some end with a total."""
    models = list(comparisons[0].deviations)
    rows = [["", "", "T, K", *(f"{name:>13}" for name in (*models, "paper"))]]
    for series, deviations in comparisons:
        low, high = series.T.min(), series.T.max()
        span = f"{low:g}" if low == high else f"{low:g}-{high:g}"
        figures = [_figures(deviations[model]) for model in models]
        cells = [_cell(each, single=low == high) for each in (*figures, series.paper)]
        rows.append([series.subject, series.quantity, span, *cells])
    if CASES[case].of_pairs or CASES[case].of_models:
        totals = []
        for model in models:
            means, worsts = np.array([_figures(c.deviations[model]) for c in comparisons]).T
            totals.append((means.mean(), worsts.max()))
        paper = PAPER_TOTALS.get(case, (None, None))
        rows.append([f"all {len(comparisons)}", "", "", *map(_cell, (*totals, paper))])
    return rows if case in PAPER_CASES else [row[:-1] for row in rows]


def _figures(deviations: Floats) -> tuple[float, float]:
    return float(np.abs(deviations).mean()), float(np.abs(deviations).max())


def _cell(figures: PaperFigures, single: bool = False) -> str:
    mean, worst = figures
    if mean is None:
        return f"{'-':>13}"
    return f"{mean:13.2f}" if single else f"{mean:5.2f} / {worst:5.2f}"
