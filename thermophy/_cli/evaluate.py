"""`thermophy eval`: the properties of one state, or of a CSV file of them."""

import csv
import io
import json
import sys
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from typer import Option

from thermophy._cli import options
from thermophy._cli.terminal import progress_bar, show, show_columns
from thermophy._constants import ATMOSPHERE, Floats
from thermophy._errors import ThermophyError
from thermophy._evaluators.base import BaseEvaluator
from thermophy._evaluators.direct import DirectEvaluator
from thermophy._evaluators.messages import CellError
from thermophy._evaluators.properties import BITS, BY_SPECIES, Properties
from thermophy._evaluators.tabulated import Evaluator
from thermophy._files import write_atomically
from thermophy._readers.builtin.species import builtin_gas
from thermophy._readers.columns.states import StateTable, read_states
from thermophy._species.composition import parse_composition
from thermophy._species.gas import Gas

EXAMPLES = options.examples(
    'eval -T 1500 -X "CH4:1,O2:2,N2:7.52"',
    'eval gri30.yaml -T 900 -p 2e6 -Y "H2:0.03,N2:0.97" --json',
    "eval cache/air.h5 --states states.csv --output properties.csv",
)
_BUSY = "Evaluating (the very first run compiles)"


def evaluate(
    source: options.Source = None,
    temperatures: Annotated[
        list[float] | None, Option("-T", "--temperature", metavar="K", help="Temperature.")
    ] = None,
    p: Annotated[float | None, Option("-p", "--pressure", help="Pressure, Pa; else 1 atm.")] = None,
    by_moles: Annotated[
        list[str] | None, Option("-X", metavar="TEXT", help="Mole fractions: 'O2:1,N2:3.76'.")
    ] = None,
    by_mass: Annotated[
        list[str] | None, Option("-Y", metavar="TEXT", help="Mass fractions.")
    ] = None,
    states: Annotated[
        Path | None, Option(help="A CSV file with columns T, p and X_O2... or Y_O2...; gives CSV.")
    ] = None,
    mass_fractions: Annotated[
        bool, Option("--mass-fractions", help="Columns of bare names in --states are by mass.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Print JSON, in SI units.")] = False,
    output: Annotated[Path | None, Option("--output", "-o", help="Write CSV or JSON here.")] = None,
    soret: options.Soret = False,
    thermo: options.Thermo = None,
    transport: options.Transport = None,
    phase: options.Phase = None,
    species: options.SpeciesList = None,
    parameters: options.Parameters = None,
    fits: options.Fits = None,
    viscosity_rule: options.ViscosityRule = "wilke",
    conductivity_rule: options.ConductivityRule = "mathur",
    diffusion_rule: options.DiffusionRule = "hirschfelder-curtiss",
    out_of_range: options.OutOfRange = "raise",
) -> None:
    """Viscosity, conductivity and diffusion coefficients, from a table or straight from theory."""
    T, X, Y = (
        options.once("-T", temperatures),
        options.once("-X", by_moles),
        options.once("-Y", by_mass),
    )
    chosen = options.GasOptions(source, thermo, transport, phase, species, parameters, fits)
    rules = (viscosity_rule, conductivity_rule, diffusion_rule, out_of_range, soret)
    options.refuse_overwriting(output, states, *chosen.files)
    table = chosen.table()

    def evaluator_for(names: list[str]) -> BaseEvaluator:
        return Evaluator(table, *rules) if table else DirectEvaluator(chosen.gas(names), *rules)

    if states is not None:
        if not (T is X is Y is None):
            raise ThermophyError("--states takes the place of -T, -X and -Y")
        sheet = read_states(states, p, mass_fractions)
        if chosen.is_builtin and species is None:
            sheet = _resolved(sheet, builtin_gas())
        evaluator = evaluator_for(list(sheet.fractions))
        result = _evaluate_rows(evaluator, _resolved(sheet, evaluator.gas))
        text = _json(evaluator.names, result) if as_json else _csv(evaluator.names, sheet, result)
    else:
        if T is None or (X is None) == (Y is None) or mass_fractions:
            raise ThermophyError("give -T and one of -X and -Y, or else --states; see --help")
        amounts = parse_composition(X or Y or "")
        evaluator = evaluator_for(list(amounts))
        given: dict[str, Any] = {"Y" if X is None else "X": amounts}
        with progress_bar(_BUSY):
            result = evaluator.evaluate(T, ATMOSPHERE if p is None else p, **given)
        if not as_json and output is None:
            _show_state(evaluator.names, result)
            return
        text = _json(evaluator.names, result)
    if output is None:
        sys.stdout.write(text)
    else:
        write_atomically(output, text.encode())


def _resolved(states: StateTable, gas: Gas) -> StateTable:
    """The states with the gas's own spelling of each name."""
    fractions: dict[str, Floats] = {}
    for written, values in states.fractions.items():
        try:
            name = gas.names[gas.index(written)]
            if name in fractions and (fractions[name] * values).any():
                raise ThermophyError(f"{name} is given twice")
        except ThermophyError as error:
            sheet = states.sheet
            lines = (
                row.line for row in (sheet.header, *sheet.rows) if written in " ".join(row.cells)
            )
            raise sheet.error(next(lines), str(error)) from None
        fractions[name] = fractions.get(name, 0.0) + values
    return states._replace(fractions=fractions)


def _evaluate_rows(evaluator: BaseEvaluator, states: StateTable) -> Properties:
    given: dict[str, Any] = {"Y" if states.by_mass else "X": states.fractions}
    try:
        with progress_bar(_BUSY):
            return evaluator.evaluate(states.T, states.p, **given)
    except CellError as error:
        raise states.sheet.error(states.sheet.rows[error.cell[0]].line, error.unplaced) from None


def _present(result: Properties) -> dict[str, Floats]:
    return {name: values for name in BITS if (values := getattr(result, name)) is not None}


def _json(names: tuple[str, ...], result: Properties) -> str:
    plain = {
        name: dict(zip(names, values.T.tolist(), strict=True))
        if name in BY_SPECIES
        else values.tolist()
        for name, values in _present(result).items()
    }
    return json.dumps(plain, indent=2) + "\n"


def _csv(names: tuple[str, ...], states: StateTable, result: Properties) -> str:
    """A name only ever follows our own prefix, so no spreadsheet takes it for a formula."""
    columns = {"T": states.T, "p": states.p}
    for name, values in _present(result).items():
        if name in BY_SPECIES:
            columns |= {f"{name}_{species}": values[:, k] for k, species in enumerate(names)}
        else:
            columns[name] = values
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", quoting=_quoting(names)).writerow(columns)
    csv.writer(text, lineterminator="\n").writerows(
        np.column_stack(list(columns.values())).tolist()
    )
    return text.getvalue()


def _quoting(names: tuple[str, ...]) -> Any:
    """Some spreadsheets split at semicolons, which would let a part of a name start a cell."""
    return csv.QUOTE_ALL if any(";" in name for name in names) else csv.QUOTE_MINIMAL


def _show_state(names: tuple[str, ...], result: Properties) -> None:
    show(f"viscosity     {result.viscosity:.6e} Pa s")
    show(f"conductivity  {result.conductivity:.6e} W/(m K)\n")
    columns = {"diffusion, m^2/s": result.diffusion, "Soret, kg/(m s)": result.thermal_diffusion}
    shown = {heading: values for heading, values in columns.items() if values is not None}
    rows = [
        [name, *(f"{values[k]:.6e}" for values in shown.values())] for k, name in enumerate(names)
    ]
    show_columns([["species", *shown], *rows])
