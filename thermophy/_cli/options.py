"""The options that several commands share, and finding the gas or table that they name."""

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, TypeVar

from typer import Argument, Option

from thermophy._errors import ThermophyError
from thermophy._fitting.result import load_fit
from thermophy._readers.assemble import chosen_names
from thermophy._readers.builtin.species import builtin_gas
from thermophy._readers.read import read_gas
from thermophy._species.gas import Gas
from thermophy._tables.storage import SIGNATURE
from thermophy._tables.table import Table, load_table

Value = TypeVar("Value")

_GAS, _RULES = "The gas", "Mixing rules"

Source = Annotated[
    Path | None,
    Argument(
        help="A mechanism (Cantera YAML or CHEMKIN) or a table. Without it: built-in species."
    ),
]
TablePath = Annotated[Path, Argument(metavar="TABLE", help="A table from 'thermophy precompute'.")]
Thermo = Annotated[Path | None, Option(help="A separate thermo file.", rich_help_panel=_GAS)]
Transport = Annotated[Path | None, Option(help="A separate transport file.", rich_help_panel=_GAS)]
Phase = Annotated[str | None, Option(help="The phase in a YAML file.", rich_help_panel=_GAS)]
SpeciesList = Annotated[
    str | None, Option(help="Keep only these, such as 'H2 O2 N2'.", rich_help_panel=_GAS)
]
Parameters = Annotated[
    str | None,
    Option(
        help="published, refined or simultaneous. By default, built-in species are refined and a "
        "mechanism keeps its own.",
        rich_help_panel=_GAS,
    ),
]
Fits = Annotated[
    list[Path] | None,
    Option("--fit", help="A file from 'thermophy fit' to apply; repeatable.", rich_help_panel=_GAS),
]
ViscosityRule = Annotated[str, Option(help="wilke or singh-sood.", rich_help_panel=_RULES)]
ConductivityRule = Annotated[str, Option(help="mathur or mason-saxena.", rich_help_panel=_RULES)]
DiffusionRule = Annotated[
    str, Option(help="hirschfelder-curtiss, mole or mass.", rich_help_panel=_RULES)
]
OutOfRange = Annotated[str, Option(help="raise, extrapolate or clip.", rich_help_panel=_RULES)]
Soret = Annotated[bool, Option("--soret", help="Include thermal diffusion.")]


def examples(*lines: str) -> str:
    """The end of a command's help."""
    return "\n\n".join(["Examples:", *(f"thermophy {line}" for line in lines)])


def once(flag: str, values: list[Value] | None) -> Value | None:
    """The value of an option that `precompute` lets repeat, and whose last would silently win."""
    if values and len(values) > 1:
        raise ThermophyError(f"give {flag} once; for several states, use --states")
    return values[0] if values else None


def split_names(text: str) -> list[str]:
    """Names between blanks, or else between commas. A comma within brackets is part of a name."""
    if len(text.split()) > 1:
        return [name for word in text.split() if (name := word.rstrip(","))]
    names, depth = [""], 0
    for character in text.strip():
        depth += (character in "([") - (character in ")]")
        if character == "," and depth <= 0:
            names.append("")
        else:
            names[-1] += character
    return [name for name in names if name]


@dataclass(frozen=True)
class GasOptions:
    source: Path | None
    thermo: Path | None = None
    transport: Path | None = None
    phase: str | None = None
    species: str | None = None
    parameters: str | None = None
    fits: list[Path] | None = None

    @property
    def is_builtin(self) -> bool:
        return not (self.source or self.thermo or self.transport or self.phase)

    def table(self) -> Table | None:
        """The table that is named, or None if the source is no table."""
        if self.source is None or not _is_table(self.source):
            return None
        if any((self.thermo, self.transport, self.phase, self.species, self.parameters, self.fits)):
            raise ThermophyError("a table has its own species, so it takes no options for the gas")
        return load_table(self.source)

    def gas(self, builtin_names: Iterable[str] | None = None) -> Gas:
        """The gas. If it is built in and --species is absent, it has only `builtin_names`."""
        table = self.table()
        if table is not None:
            return table.gas
        names = None if self.species is None else split_names(self.species)
        if self.is_builtin:
            gas = self._fitted(builtin_gas(parameters=self.parameters or "refined"))
            wanted = builtin_names if names is None else names
            kept = gas.names if wanted is None else chosen_names(gas.names, wanted)
            return Gas(gas.species[gas.index(name)] for name in kept)
        gas = read_gas(
            self.source,
            thermo=self.thermo,
            transport=self.transport,
            phase=self.phase,
            species=names,
            parameters=self.parameters or "published",
        )
        return self._fitted(gas)

    @property
    def files(self) -> list[Path | None]:
        """All that is read."""
        return [self.source, self.thermo, self.transport, *(self.fits or [])]

    def _fitted(self, gas: Gas) -> Gas:
        for path in self.fits or []:
            fit = load_fit(path)
            try:
                gas = fit.apply(gas)
            except ThermophyError as error:
                raise ThermophyError(f"{path} does not apply to this gas: {error}") from None
        return gas


def _is_table(path: Path) -> bool:
    try:
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(SIGNATURE)) == SIGNATURE
    except OSError:
        pass
    return path.suffix.lower() in (".h5", ".hdf5")


def refuse_overwriting(output: Path | None, *inputs: Path | None) -> None:
    """Nothing that a command reads may be what it writes."""
    for path in inputs:
        with contextlib.suppress(OSError):
            if output and path and output.samefile(path):
                raise ThermophyError(f"the output {output} would overwrite the input {path}")
