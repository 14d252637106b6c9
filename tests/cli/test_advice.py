import pytest

from thermophy._cli.main import _in_flags


@pytest.mark.parametrize(
    ("library", "command_line"),
    [
        ("choose some with species=[...]", "choose some with --species"),
        ("precompute it with soret=True", "precompute it with --soret"),
        ("give T_range=(300, 3000).", "give --T-range 300 3000."),
        ("phase= applies only to YAML", "--phase applies only to YAML"),
        ("tolerance must be small", "--tolerance must be small"),
        ("give a file (thermo= or --thermo)", "give a file (--thermo)"),
        (
            'pass missing_transport="drop" to go on (--missing-transport drop).',
            "pass --missing-transport drop to go on.",
        ),
    ],
)
def test_arguments_become_flags(library, command_line):
    assert _in_flags(library) == command_line


@pytest.mark.parametrize(
    "message",
    [
        "runs/phi=0.8/states.csv: no such file",
        "phi=0.8.csv: no such file",
        "out_of_range.csv: no such file",
        "unknown species 'T_range'",
        "a species must be a gas, and species_axis= names another axis",
    ],
)
def test_other_text_stays(message):
    assert _in_flags(message) == message
