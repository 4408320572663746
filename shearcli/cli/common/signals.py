"""Makes every request to stop act as Ctrl-C does, so that a command tidies up before it ends."""

import math
import signal
import threading
import time

GRACE = 2.0  # seconds in which a further signal may not cut the tidying short
_STOPS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")  # the last is Ctrl-Break on Windows


def stop_on_signals() -> None:
    """Has each of those signals raise KeyboardInterrupt, unless it is ignored, as under nohup."""
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() > last + GRACE:  # a closing terminal sends SIGHUP twice
            last = time.monotonic()
            raise KeyboardInterrupt

    if threading.current_thread() is threading.main_thread():
        for stop in (getattr(signal, name) for name in _STOPS if hasattr(signal, name)):
            if signal.getsignal(stop) != signal.SIG_IGN:
                signal.signal(stop, interrupt)
