"""Lets other processes work backwards through a long run, while this one works forwards.

Threads gain little here, since the work is many short steps. The helpers only ever save time:
a piece that none has begun when its turn comes, or that one failed to finish, is done here.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

MOST_CORES = 4
# A job lists the pieces of a run in order: each one's key, and the function that does it.
Job = Callable[[], Iterable[tuple[Hashable, Callable[[], Any]]]]
_BEGUN = "begun"


def cores() -> int:
    """How many cores a run may use: SHEAR_CORES, or else those that it has, up to four."""
    there = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    asked = os.environ.get("SHEAR_CORES", "")
    # A frozen program, or one that embeds Python, is no interpreter that could be started.
    plain = Path(sys.executable).name.lower().startswith("python")
    return (int(asked) if asked.isdecimal() else min(there, MOST_CORES)) if plain else 1


class Helpers(ExitStack):
    """A process on each spare core. They end with the `with` block."""

    def __init__(self) -> None:
        super().__init__()
        self._pieces: list[dict[Hashable, Any]] = []

    def start(self, job: Job) -> None:
        """Sets them to work on the last pieces of a job."""
        count, command = cores() - 1, [sys.executable, "-P", "-m", __name__]
        env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
        for number in range(count):
            with suppress(OSError):
                pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
                helper = subprocess.Popen(command, env=env, stdin=pipe, stdout=pipe, stderr=quiet)
                self.enter_context(helper)
                self._pieces.append(pieces := dict[Hashable, Any]())
                task = helper, (job, number, count), pieces
                (listener := threading.Thread(target=_listen, args=task, daemon=True)).start()
                self.callback(listener.join)
                self.callback(helper.kill)

    def result(self, key: Hashable) -> Any:
        """What a helper made of this piece, or None. One that has begun is waited for."""
        for pieces in self._pieces:
            while pieces.get(key) == _BEGUN:
                time.sleep(0.01)
            if key in pieces:
                return pieces.pop(key)
        return None


def _listen(helper: Any, share: tuple[Job, int, int], pieces: dict[Hashable, Any]) -> None:
    with suppress(Exception):  # its end, or any fault: the run does without it
        with helper.stdin:
            pickle.dump(share, helper.stdin)
        while True:
            pieces.update([pickle.load(helper.stdout)])
    pieces.update({key: None for key, made in list(pieces.items()) if made == _BEGUN})


def _help() -> None:
    results, sys.stdout = sys.stdout.buffer, sys.stderr  # a plug-in may print
    gc.set_threshold(100_000)
    job, number, count = pickle.load(sys.stdin.buffer)
    for key, work in list(job())[::-1][number::count]:
        for step in (lambda: _BEGUN, work):
            pickle.dump((key, step()), results)
            results.flush()


if __name__ == "__main__":
    _help()
