"""The figures of docs/performance.md: python -m tests.benchmarks [JOB...]"""

import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).parent
SHEAR = (sys.executable, "-m", "shearcli")
MILLION = 1_000_000


def once(command, allowed):
    """Seconds and peak MB of a whole process."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([str(part) for part in command], **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in allowed:
        sys.exit(f"{command} ended with {process.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def race(runs, allowed=(0, 3), **commands):
    """The median time of each command. They take turns, so that noise falls on all alike."""
    rounds = [{n: once(c, allowed) for n, c in commands.items()} for _ in range(runs)]
    medians = {}
    for name in commands:
        medians[name] = statistics.median(result[name][0] for result in rounds)
        peak = max(result[name][1] for result in rounds)
        print(f"  {name:<12}{medians[name]:8.2f} s{peak:7.0f} MB", flush=True)
    return medians


def prepare(code):
    """In a process of its own, because a child's peak memory starts from its parent's."""
    head = (
        "from pathlib import Path; import polars as pl; from tests.benchmarks.inventories import *"
    )
    subprocess.run([sys.executable, "-c", f"{head}; {code}"], check=True)


def inventory(folder, kind, size):
    path = folder / f"{kind}-{size}.csv"
    style = "separator=';', decimal_comma=True" if kind == "mixed" else ""
    if not path.exists():
        prepare(f"write_csv(Path({str(path)!r}), {kind}, {size}, {style})")
    return path


def csv(folder):
    clean, out, saved = (
        inventory(folder, "clean", MILLION),
        folder / "out.csv",
        folder / "out.arrow",
    )
    once((*SHEAR, "assess", clean, "-o", out), (0,))
    prepare(f"pl.read_csv({str(out)!r}).write_ipc({str(saved)!r})")
    times = race(
        5,
        shear=(*SHEAR, "assess", clean, "--loa", "II", "-o", out),
        mixed=(*SHEAR, "assess", inventory(folder, "mixed", MILLION), "--loa", "II", "-o", out),
        floor=(sys.executable, HERE / "floor.py", clean, saved, out),
    )
    times |= race(1, peer=(sys.executable, HERE / "peer.py", clean, out))
    print(f"  {times['peer'] / times['shear']:.1f} times the peer's speed")
    print(f"  {times['shear'] / times['floor']:.2f} times only reading and writing")
    print(f"  mixed: {times['mixed'] / times['shear']:.2f} times the clean file")


def members(folder):
    clean, out = inventory(folder, "clean", MILLION), folder / "out.csv"
    jobs = {"rows": (*SHEAR, "assess", clean, "-o", out)}
    for name in ("cases", "envelopes"):
        (own := folder / name).mkdir()
        prepare(f"members(Path({str(own)!r}), {MILLION}, envelopes={name == 'envelopes'})")
        jobs[name] = (
            *SHEAR,
            "assess",
            own / "schedule.csv",
            "--forces",
            own / "forces.csv",
            "-o",
            out,
        )
    times = race(5, **jobs)
    print("  of ordinary rows:", *(f"{n} {t / times['rows']:.2f}" for n, t in times.items()))


def xlsx(folder):
    book, out = folder / "beams.xlsx", folder / "out.xlsx"
    prepare(f"write_xlsx(Path({str(book)!r}), 100_000)")
    times = race(5, shear=(*SHEAR, "assess", book, "-o", out))
    times |= race(1, peer=(sys.executable, HERE / "peer.py", book, out))
    print(f"  {times['peer'] / times['shear']:.1f} times the peer's speed")


def memory(folder):
    small, large = (inventory(folder, "clean", size) for size in (MILLION, 10 * MILLION))
    piped = f"cat {shlex.quote(str(large))} | {shlex.join(SHEAR)} assess -"
    race(
        1,
        one_million=(*SHEAR, "assess", small, "-o", folder / "out.csv"),
        ten_million=(*SHEAR, "assess", large, "-o", folder / "out.csv"),
        ten_piped=("sh", "-c", piped),
    )


def start(folder):
    times = race(
        15,
        pandas=(sys.executable, "-c", "import pandas"),
        help=(*SHEAR, "--help"),
        version=(*SHEAR, "--version"),
        ten_beams=(*SHEAR, "assess", inventory(folder, "clean", 10), "--format", "table"),
    )
    print("  of import pandas:", *(f"{n} {t / times['pandas']:.2f}" for n, t in times.items()))


def models(folder):
    fibres = ("--set", "sigma_tu=1.5", "-o", folder / "out.csv")
    jobs = {
        "sliding": (200_000, "assess", "--model", "sliding", *fibres),
        "numerical": (2_000, "assess", "--model", "sliding-numerical", *fibres),
        "form": (100_000, "reliability", "--samples", "0"),
        "form_checked": (10_000, "reliability"),
    }
    for name, (size, command, *options) in jobs.items():
        times = race(1, **{name: (*SHEAR, command, inventory(folder, "clean", size), *options)})
        print(f"  {size / times[name]:,.0f} beams a second")


def report(folder):
    page = folder / "report.html"
    beams = inventory(folder, "clean", 100_000)
    race(3, report=(*SHEAR, "report", beams, "--group-by", "bridge", "-o", page))
    print(f"  {page.stat().st_size / 1e6:.1f} MB of HTML")


def rating(folder):
    jobs = {}
    for size in (1000, 4000):
        path = folder / f"girders-{size}.csv"
        make = f"random_inventory({size}).to_csv({str(path)!r}, index=False)"
        prepare(f"from tests.rating.girders import random_inventory; {make}")
        jobs[size] = (*SHEAR, "rate", path, "--vehicles", "hl-93", "-o", folder / "out.csv")
    each = race(3, thousand=jobs[1000])["thousand"] / 1000
    race(1, four_thousand=jobs[4000])
    peer = [sys.executable, HERE / "envelope.py", folder / "girders-1000.csv"]
    seconds = float(subprocess.check_output(peer))
    print(f"  pycba: {seconds:.2f} s a girder, {seconds / each:.0f} times as long")


def decks(folder):
    drawn, typed, out = (folder / f"{name}.csv" for name in ("decks", "typed", "out"))
    for vehicle in ("hl-93", "lm1"):
        prepare(
            "import shearcli; from tests.decks.decks import as_typed, random_decks; "
            f"decks = random_decks(500); decks.to_csv({str(drawn)!r}, index=False); "
            f"found = shearcli.rate(decks, vehicles={vehicle!r}); "
            f"as_typed(decks, found).to_csv({str(typed)!r}, index=False)"
        )
        rate = (*SHEAR, "rate", "--vehicles", vehicle, "-o", out)
        times = race(3, decks=(*rate, drawn), typed=(*rate, typed))
        print(
            f"  under {vehicle}, a deck takes {times['decks'] / times['typed']:.2f} times as long"
        )


def documents(folder):
    sample = HERE.parents[1] / "samples" / "bridges.xlsx"
    kinds = ("html", "docx", "pdf")
    race(3, **{kind: (*SHEAR, "report", sample, "-o", folder / f"r.{kind}") for kind in kinds})


EVERY_JOB = (csv, members, rating, decks, xlsx, memory, start, models, report, documents)
JOBS = {job.__name__: job for job in EVERY_JOB}
with tempfile.TemporaryDirectory() as scratch:
    for name in sys.argv[1:] or JOBS:
        print(name, flush=True)
        JOBS[name](Path(scratch))
