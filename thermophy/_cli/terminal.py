"""What commands print. Users' text is never taken for markup or for control codes."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from thermophy._errors import printable


def show(text: str = "") -> None:
    print(printable(text), flush=True)


def complain(kind: str, text: str) -> None:
    print(f"{kind}: {printable(text)}", file=sys.stderr)


def show_columns(rows: Sequence[Sequence[str]]) -> None:
    """Rows of text, lined up."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        show("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


@contextlib.contextmanager
def progress_bar(stage: str) -> Iterator[Callable[[str, float | None], None]]:
    """A bar on standard error, if that is a terminal, which goes when the work is done.

    It is told a stage, and the share of it that is done or None if that is unknown.
    """
    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda stage, done: None
        return
    label = TextColumn("{task.description}", markup=False)
    columns = SpinnerColumn(), label, BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(stage, total=None)
        yield lambda stage, done: bar.update(
            task, description=stage, completed=done, total=None if done is None else 1
        )
