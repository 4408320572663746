"""Tries the uses that need neither pyarrow nor matplotlib: `python plain_install.py SAMPLES`.

It runs in an empty folder, and imports only what `pip install shearcli` brings.
"""

import datetime
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import polars as pl

import shearcli

BEAM = {"bw": 300, "d": 550, "a": 2200, "fck": 30, "As": 2400}
BUILT = datetime.date(1968, 5, 1)


def shear(*arguments, stdin=None):
    command = [sys.executable, "-m", "shearcli", *map(str, arguments)]
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True).stdout


def parquet(samples):
    pl.read_csv(samples / "bridges.csv").write_parquet("in.parquet")
    shear("assess", "in.parquet", "-o", "out.parquet")
    piped = shear("assess", "-", "--format", "parquet", stdin=Path("in.parquet").read_bytes())
    expected = list(shearcli.assess(samples / "bridges.csv").V_Rd_kN)
    for results in ("out.parquet", piped):
        assert pl.read_parquet(results)["V_Rd_kN"].to_list() == expected
    assert shearcli.check("in.parquet", known="out.parquet").passed


def frames(samples):
    columns = {name: [value] * 2 for name, value in BEAM.items()}
    columns |= {"id": ["Brücke", "B2"], "V_Ed": [100, None], "built": [BUILT, None]}
    typed = {"id": "category", "V_Ed": "Int64", "fck": "Float64", "built": "datetime64[s]"}
    results = shearcli.assess(pd.DataFrame(columns).astype(typed))
    assert list(results.id) == ["Brücke", "B2"]
    assert list(results.status) == ["fail", "computed"]
    assert list(results.built.fillna("")) == ["1968-05-01 00:00:00", ""]

    beams = pl.DataFrame(columns, schema_overrides={"id": pl.Categorical})
    answer = shearcli.assess(beams)
    assert answer["V_Rd_kN"].to_list() == list(results.V_Rd_kN)
    assert answer["built"].to_list() == ["1968-05-01", None]
    assert shearcli.check(beams).findings["id"][0] == "Brücke"

    tests = pd.DataFrame([BEAM | {"V_test": 150}] * 2)
    assert shearcli.validate(tests).n[0] == 2
    for function in (shearcli.compare, shearcli.design, shearcli.reliability, shearcli.calibrate):
        assert len(function(BEAM | {"V_Ed": 80})) > 0
    assert shearcli.rate(samples / "rating/inventory.csv", vehicles="su4").rating_factor.min() > 0


def plots():
    pl.DataFrame([BEAM | {"V_test": V} for V in (140, 150, 170)]).write_csv("tests.csv")
    for name in ("plot.png", "plot.svg"):
        shear("validate", "tests.csv", "--plot", name)
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
    assert "loa-2: n 3" in "".join(ElementTree.parse("plot.svg").getroot().itertext())


if __name__ == "__main__":
    assert not [name for name in ("pyarrow", "matplotlib") if find_spec(name)]
    parquet(Path(sys.argv[1]))
    frames(Path(sys.argv[1]))
    plots()
    print("Parquet, DataFrames and plots work without pyarrow and matplotlib.")
