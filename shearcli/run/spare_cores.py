"""Lets other processes work backwards through a long run, while this one works forwards.

Threads gain little here, since the work is many short steps. The helpers only ever save time:
whatever they have not finished when its turn comes, this process does itself.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

MOST_CORES = 4
# A job is told which helper it is, and of how many. It yields pairs of a key and a result.
Job = Callable[[int, int], Iterator[tuple[Any, Any]]]


def cores() -> int:
    """How many cores a run may use: SHEAR_CORES, or else those that it has, up to four."""
    there = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    asked = os.environ.get("SHEAR_CORES", "")
    return int(asked) if asked.isdecimal() else min(there, MOST_CORES)


@contextmanager
def helped_by(job: Job) -> Iterator[dict[Any, Any]]:
    """Runs a job on each spare core. The dict fills with their results, as those arrive."""
    done, helpers = dict[Any, Any](), cores() - 1
    settings = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}

    def listen(helper: subprocess.Popen[bytes], number: int) -> None:
        assert helper.stdin
        assert helper.stdout
        with suppress(Exception):  # its end, or any fault: the run does without it
            with helper.stdin:
                pickle.dump((job, number, helpers), helper.stdin)
            while True:
                done.update([pickle.load(helper.stdout)])

    with ExitStack() as stack:
        # A frozen program is no Python that could be started.
        for number in range(0 if hasattr(sys, "frozen") else helpers):
            with suppress(OSError):
                pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
                command = [sys.executable, "-P", "-m", __name__]
                helper = subprocess.Popen(command, env=settings, stderr=subprocess.DEVNULL, **pipes)
                stack.enter_context(helper)
                listener = threading.Thread(target=listen, args=(helper, number), daemon=True)
                listener.start()
                stack.callback(listener.join)
                stack.callback(helper.kill)
        yield done


if __name__ == "__main__":
    results, sys.stdout = sys.stdout.buffer, sys.stderr  # a plug-in may print
    work, *share = pickle.load(sys.stdin.buffer)
    for pair in work(*share):
        pickle.dump(pair, results)
        results.flush()
