"""How a command ends: an exit status and a plain message, never a traceback."""

import os
import sys
from collections.abc import Callable

from shearcli.cli.common.signals import stop_on_signals
from shearcli.cli.common.streams import discard
from shearcli.errors import InputError
from shearcli.write.text import for_log

INTERRUPTED = 130


def tell(text: str, label: str = "") -> None:
    """Prints a line on standard error."""
    if label and sys.stderr.isatty() and not os.environ.get("NO_COLOR"):
        label = f"\x1b[1;31m{label}\x1b[0m"
    try:
        print(f"{label}{for_log(text)}", file=sys.stderr, flush=True)
    except OSError:  # a closed pipe, or a terminal that has hung up
        discard(sys.stderr)


def drop_stdout() -> None:
    """Discards standard output once its reader, such as `head`, has gone."""
    discard(sys.stdout)


def finish(work: Callable[[], int]) -> int:
    """Runs a command, and turns whatever goes wrong into a message and an exit status."""
    # Idle BLAS threads only slow the start; nothing here multiplies matrices of any size.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    stop_on_signals()
    try:
        status = work()
        sys.stdout.flush()
    except InputError as error:
        tell(str(error), "Error: ")
    except BrokenPipeError:
        drop_stdout()
        return 0
    except KeyboardInterrupt:
        tell("Interrupted. No file was changed.")
        return INTERRUPTED
    except OSError as error:
        drop_stdout()
        tell(f"{error.strerror}. Check the disk and the output.", "Error: ")
    except BaseException as error:  # a Rust panic is no Exception, and status 1 means a failed beam
        if os.environ.get("SHEAR_DEBUG"):
            raise
        text = (
            f"{type(error).__name__}: {error}. This is a fault in shear; SHEAR_DEBUG=1 shows where."
        )
        tell(text, "Error: ")
    else:
        return status
    return 2
