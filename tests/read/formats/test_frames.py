"""Typed tables: Parquet as other programs write it, and the DataFrames of pandas and polars."""

import datetime
import io
import os
from decimal import Decimal
from pathlib import Path

import pandas as pd
import polars as pl
import pytest

import shearcli
from shearcli.api.frames import as_pandas
from shearcli.write.tables.parquet import ROW_GROUP, write_parquet
from tests.files import BEAM, BRIDGES, SAMPLES, frame

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")
MOMENT = datetime.datetime(2020, 1, 2, 3, 4)


def beam_with(**columns):
    return pa.table({name: [value] for name, value in BEAM.items()} | columns)


@pytest.mark.filterwarnings("ignore::shearcli.InputWarning")
@pytest.mark.parametrize(
    ("cells", "text"),
    [
        (pa.array([True]), "True"),
        (pa.array([MOMENT]), "2020-01-02 03:04:00"),
        (pa.array([MOMENT], pa.timestamp("us", "Europe/Berlin")), "2020-01-02 04:04:00+01:00"),
        (pa.array([MOMENT], pa.timestamp("us", "+05:30")), "2020-01-02 08:34:00+05:30"),
        (pa.array([MOMENT.date()]), "2020-01-02"),
        (pa.array([MOMENT.time()]), "03:04:00"),
        (pa.array([datetime.timedelta(1)]), "1 day, 0:00:00"),
        (pa.array(["Brücke"]).dictionary_encode(), "Brücke"),
        (pa.array([[1, 2]]), "[1, 2]"),
        (pa.array([{"a": 1}]), "{'a': 1}"),
        (pa.array([b"\xff"]), r"b'\xff'"),
    ],
    ids=lambda value: str(getattr(value, "type", "")),
)
def test_a_parquet_column_of_any_type_is_carried_as_text(tmp_path, cells, text):
    pq.write_table(beam_with(owner=cells), path := tmp_path / "in [1].parquet")
    assert shearcli.assess(path).owner[0] == text
    assert "POLARS_IGNORE_TIMEZONE_PARSE_ERROR" not in os.environ


def test_parquet_decimals_and_names_like_patterns(tmp_path):
    table = beam_with(V_Ed=[Decimal("60.125")], Asw=pa.nulls(1), **{"^x$": ["a"], "*": ["b"]})
    pq.write_table(table, path := tmp_path / "in.parquet")
    row = shearcli.assess(path, ignore=["^x$", "*"]).iloc[0]
    assert (row.V_Ed_kN, row.verdict) == (60.125, "pass")


def test_parquet_is_read_across_its_row_groups(tmp_path, monkeypatch):
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "7")
    pd.read_csv(BRIDGES).to_parquet(path := tmp_path / "in.parquet", row_group_size=3)
    assert list(shearcli.assess(path).id) == list(pd.read_csv(BRIDGES).id)


@pytest.mark.slow
def test_a_faulty_parquet_file_gets_a_remedy(shear):
    pq.write_table(beam_with().append_column("bw", pa.array([400])), "twice.parquet")
    assert "two columns of one name" in shear("assess", "twice.parquet").err
    pq.write_table(beam_with(), "whole.parquet")
    whole = Path("whole.parquet").read_bytes()
    for damaged in (whole[:-20], whole[:4], whole[:4] + bytes(200) + whole[204:]):
        Path("cut.parquet").write_bytes(damaged)
        done = shear("assess", "cut.parquet")
        assert (done.status, "write it again" in done.err) == (2, True)


@pytest.mark.parametrize("rows", [0, 3 * ROW_GROUP + 1])
def test_pyarrow_reads_what_we_write(rows):
    table = pl.DataFrame({"^n$": pl.int_range(rows, eager=True)}).with_columns(id=pl.lit("Ø"))
    write_parquet(file := io.BytesIO(), [table.clear(), *table.iter_slices(40_000)])
    assert pq.read_table(file).to_pydict() == table.to_dict(as_series=False)


def test_a_fault_while_parquet_is_written_keeps_its_kind():
    def chunks():
        yield from [pl.DataFrame({"n": [1]})] * 3
        raise shearcli.InputError("A bad row.")

    with pytest.raises(shearcli.InputError, match="A bad row"):
        write_parquet(io.BytesIO(), chunks())


@pytest.mark.parametrize("backend", ["pyarrow", "numpy_nullable"])
def test_a_frame_gives_the_same_results_whatever_backs_it(backend):
    beams = frame({"V_Ed": 60.125, "Asw": 101, "s": 200, "fyw": 500}, {"id": "B2", "V_Ed": None})
    backed = beams.convert_dtypes(dtype_backend=backend)
    pd.testing.assert_frame_equal(shearcli.assess(backed), shearcli.assess(beams))


@pytest.mark.parametrize("rows", [0, 2])
def test_results_have_the_types_that_pyarrow_would_give(rows):
    columns = {"text": ["a", None], "blank": pl.Series([None, None], dtype=pl.String)}
    columns |= {"n": [1, 2], "gaps": [1, None], "x": [0.5, None], "flag": [True, None]}
    table = pl.DataFrame(columns).head(rows)
    pd.testing.assert_frame_equal(as_pandas(table), table.to_pandas())


def test_results_can_be_edited():
    results = shearcli.assess(BEAM)
    results.loc[0, "V_Rd_kN"] = 1.0
    assert results.V_Rd_kN[0] == 1


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Determining the column names")
def test_polars_frames_serve_as_forces_and_known_failures():
    schedule, forces = (SAMPLES / "members" / n for n in ("bridge.yaml", "bridge-csibridge.csv"))
    beams = pl.read_csv(BRIDGES)
    assert shearcli.check(beams, known=shearcli.assess(beams)).passed
    with pytest.raises(shearcli.InputError, match="LazyFrame is no table"):
        shearcli.assess(schedule, forces=pl.scan_csv(forces))
    beam = {"member": "B1", "bw": 300, "h": 600, "d": 550, "fck": 30, "As": 2400}
    table = {"member": ["B1"] * 3, "x [m]": [0, 2, 4], "V_Ed": [40, 0, -40], "M_Ed": [0, 40, 0]}
    pd.testing.assert_frame_equal(
        shearcli.assess(beam, forces=pl.DataFrame(table)), shearcli.assess(beam, forces=table)
    )
