"""Table files: whole, checked, and safe to share."""

import errno
import os
import subprocess
import sys
import time
from dataclasses import replace

import h5py
import numpy as np
import pytest

import thermophy as tp
from thermophy._tables import schema, storage
from thermophy._tables.table import contents_of

STATE = (np.linspace(300, 900, 7), 1e5, np.arange(1.0, 12))


@pytest.fixture
def saved(small_table, tmp_path):
    small_table.save(tmp_path / "table.h5")
    return tmp_path / "table.h5"


def assert_same_table(first, second):
    for name in ("gas", "T_range", "segments", "order", "max_error", "notes", "input_hash", "rank"):
        assert getattr(first, name) == getattr(second, name)
    results = [tp.Evaluator(t, soret=t.soret).evaluate(*STATE) for t in (first, second)]
    for name in ("viscosity", "conductivity", "diffusion", "thermal_diffusion"):
        np.testing.assert_array_equal(*(getattr(result, name) for result in results))


def test_a_table_comes_back_whole(small_table, saved):
    assert_same_table(tp.load_table(saved), small_table)
    assert saved.read_bytes() == storage.encode(contents_of(tp.load_table(str(saved))))


def test_the_bytes_do_not_depend_on_the_clock(small_table, saved):
    time.sleep(1.01 - time.time() % 1)  # HDF5 counts whole seconds
    assert saved.read_bytes() == storage.encode(contents_of(small_table))


def test_all_text_is_tagged_as_utf_8(saved):
    with h5py.File(saved) as file:
        datasets = [item for group in file.values() for item in group.values()]
        attributes = [item.attrs.get_id(name) for item in (file, *datasets) for name in item.attrs]
        texts = [item.dtype for item in datasets + attributes if item.dtype.kind == "S"]
    assert {h5py.check_string_dtype(dtype).encoding for dtype in texts} == {"utf-8"}


def test_the_file_describes_itself(saved):
    with h5py.File(saved) as file:
        assert file.attrs["format_version"] == 1
        assert file["species/molar_mass"].attrs["units"] == b"kg/mol"


def test_odd_names_survive(small_gas, tmp_path):
    names = ['CH2CHO"OLD"', "a/b", "Ω–1", "=1+1"]
    gas = tp.Gas(
        replace(s, name=n, source="é\n") for s, n in zip(small_gas.species, names, strict=False)
    )
    tp.precompute(gas, T_range=(300, 400)).save(tmp_path / "new" / "é.h5")
    assert tp.load_table(tmp_path / "new" / "é.h5").gas == gas


def test_files_that_are_no_tables(saved, tmp_path):
    (tmp_path / "text.h5").write_text("ELEMENTS H O END")
    (tmp_path / "empty.h5").touch()
    (tmp_path / "cut.h5").write_bytes(saved.read_bytes()[:-100])
    with h5py.File(tmp_path / "foreign.h5", "w") as file:
        file["T"] = [1, 2]
    for name, message in [
        ("text.h5", "not HDF5"),
        ("empty.h5", "not HDF5"),
        ("cut.h5", "cut short"),
        ("foreign.h5", "not a thermophy table"),
        ("absent.h5", "No such file"),
        (".", "not a regular file"),
    ]:
        with pytest.raises(tp.ThermophyError, match=message) as error:
            tp.load_table(tmp_path / name)
        assert str(tmp_path / name) in str(error.value)


def put(file, name, value):
    del file[name]
    file[name] = value


def declare(file, name, shape):
    del file[name]
    file.create_dataset(name, shape, float, chunks=True)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda f: f.attrs.modify("format_version", 99), "version 99 is newer.*upgrade"),
        (lambda f: f.attrs.modify("T_range", [250.0, 9000.0]), "checksum"),
        (lambda f: put(f, "viscosity/size", f["viscosity/size"][...] * 1.001), "checksum"),
        (lambda f: put(f, "viscosity/size", f["viscosity/size"][..., 1:]), "wrong shape"),
        (lambda f: put(f, "species/kind", f["species/kind"][...] * 1.0), "wrong type"),
        (lambda f: put(f, "species/kind", h5py.SoftLink("/thermo/intervals")), "link"),
        (lambda f: f.pop("diffusion/core"), "diffusion/core is missing"),
        (lambda f: f.pop("soret/core"), "incomplete"),
        (lambda f: declare(f, "diffusion/basis", (10**6, 10**6)), "declares"),
    ],
)
def test_an_edited_file_is_refused(saved, edit, message):
    with h5py.File(saved, "r+") as file:
        edit(file)
    with pytest.raises(tp.ThermophyError, match=message):
        tp.load_table(saved)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("diffusion/core", np.nan, "not finite"),
        ("species/kind", 500, "kinds"),
        ("species/kind", -1, "kinds"),
        ("thermo/intervals", 9, "out of range"),
        ("species/molar_mass", -1, "molar mass"),
        ("segments", 2, "layout"),
        ("T_range", -5, "T_range"),
    ],
)
def test_nonsense_is_refused_even_with_a_right_checksum(
    small_table, tmp_path, monkeypatch, name, value, message
):
    entries = {
        key: array.copy() for key, array in schema.to_entries(contents_of(small_table)).items()
    }
    entries[name].flat[0] = value
    monkeypatch.setattr(schema, "to_entries", lambda _: entries)
    small_table.save(tmp_path / "t.h5")
    with pytest.raises(tp.ThermophyError, match=message):
        tp.load_table(tmp_path / "t.h5")


def test_random_damage_gives_the_same_table_or_an_error(saved):
    image, random = saved.read_bytes(), np.random.default_rng(0)
    refused = 0
    for _ in range(int(os.environ.get("THERMOPHY_FUZZ_CASES", 200))):
        damaged = bytearray(image)
        start, length = random.integers(len(image)), random.choice([1, 1, 8, 200])
        damaged[start : start + length * random.choice([0, 1, 1, 1])] = random.bytes(length)
        saved.write_bytes(damaged)
        try:
            assert storage.encode(contents_of(tp.load_table(saved))) == image
        except tp.ThermophyError:
            refused += 1
    assert refused > 100


def test_a_full_disk_leaves_the_old_file(gri_table, saved, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(tp.ThermophyError, match="No space left"):
        gri_table.save(saved)
    assert list(saved.parent.iterdir()) == [saved]
    assert saved.read_bytes() == before


def test_a_process_that_dies_while_saving_leaves_the_old_file(saved):
    before = saved.read_bytes()
    script = (
        "import os, sys, thermophy as tp; os.fsync = lambda _: os._exit(9);"
        "tp.precompute(tp.builtin_gas(['N2']), T_range=(300, 400)).save(sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, saved]).returncode == 9
    assert list(saved.parent.glob("*.h5")) == [saved]
    assert saved.read_bytes() == before
