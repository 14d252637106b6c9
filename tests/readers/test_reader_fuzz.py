"""Damaged files give a gas or a ThermophyError, and nothing else.

THERMOPHY_FUZZ_CASES sets the number of cases for each format.
"""

import os
import random
import re

import pytest
from reader_samples import (
    GLENN,
    MECHANISM,
    THERMO,
    TRANSPORT,
    YAML,
    nasa7,
    read_texts,
    with_warnings,
    yaml_species,
)

from thermophy import ThermophyError
from thermophy._readers.missing_data import MISSING_TRANSPORT

CASES = int(os.environ.get("THERMOPHY_FUZZ_CASES", "400"))
PIECES = [
    *(bytes([byte]) for byte in b"\x00\t\n\r !#&*,-./019:?E[]{}\"'\\\xff"),
    *b"END THERMO SPECIES TRANS ELEM all nan 1e999 1e308 1e-320".split(),
    *b"-1 0 [] {} &a *a <<: units: ~ ^9".split(),
    *(character.encode() for character in "²٣\u2028\ufeff\u3000ß"),
]
RICH_YAML = YAML.replace(
    "  species: [NO, N]\nspecies:\n",
    "  elements: [{default: [N, O]}, {elements: [Z]}]\n  skip-undeclared-elements: true\n"
    "  species: [{species: all}]\nelements: [{symbol: Z, atomic-weight: &w 3}]\nspecies:\n"
    + yaml_species(
        "Z", "Z: *w", thermo="model: constant-cp, cp0: 7 cal/mol/K, units: {energy: kJ}, h0: 1"
    ),
)
CONTINUED = THERMO.replace("1\n", "1&\nH 2\n", 1)
SAMPLES = {
    "chemkin": ([MECHANISM.replace("AR END", "AR D/2.0/ END"), CONTINUED, TRANSPORT], None),
    "one file": ([f"{MECHANISM}{THERMO}TRANSPORT\n{TRANSPORT}END\n", None, None], None),
    "glenn": ([GLENN, None, TRANSPORT], ["H2", "Ar"]),
    "yaml": ([RICH_YAML, None, None], None),
}


def damaged(data, rng):
    start = rng.randrange(len(data) + 1)
    end = start + rng.choice([0, 1, 1, 2, 15, 81, len(data)])
    if rng.random() < 0.4 and (words := list(re.finditer(rb"[\w.+-]+|\[.*\]|\{.*\}", data))):
        start, end = rng.choice(words).span()
    elsewhere = rng.randrange(len(data) + 1)
    options = [b"", rng.randbytes(1), data[elsewhere : elsewhere + 81], *rng.choices(PIECES, k=4)]
    return data[:start] + rng.choice(options) + data[end:]


@pytest.mark.parametrize("sample", SAMPLES)
def test_random_damage(tmp_path, sample):
    texts, species = SAMPLES[sample]
    rng = random.Random(sample)
    refused = 0
    for case in range(CASES):
        files = [text and text.encode() for text in texts]
        target = rng.choice([k for k, data in enumerate(files) if data])
        for _ in range(rng.randint(1, 3)):
            files[target] = damaged(files[target], rng)
        try:
            with_warnings(
                read_texts,
                tmp_path,
                *files,
                species=species,
                missing_transport=MISSING_TRANSPORT[case % 3],
            )
        except ThermophyError:
            refused += 1
    assert 0 < refused < CASES


@pytest.mark.parametrize(
    "atoms", ["HE  1", "C  10H  22", "C   1O   10   00   0", "C   2H   5O   1CL  1"]
)
def test_a_slipped_column_is_never_misread(tmp_path, atoms):
    record = nasa7("X", atoms)

    def read(text):
        return with_warnings(read_texts, tmp_path, "SPEC X", text, "X 2 99 3 0 0 1")[0]

    clean = read(record)
    for blanks in re.finditer(" +", record):
        for change in (-2, -1, 1, 2, 5):
            width = len(blanks[0]) + change
            if width < 1:
                continue
            slipped = record[: blanks.start()] + " " * width + record[blanks.end() :]
            try:
                gas = read(slipped)
            except ThermophyError:
                continue
            assert gas == clean, slipped
