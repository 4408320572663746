"""Shear resistance of concrete beams: `shearcli.assess("beams.xlsx", loa="II")`.

Each function takes a path, a DataFrame, a dict or a list of them, and its command's options as
keywords, with underscores for hyphens.
"""

from typing import TYPE_CHECKING, Any

from shearcli.errors import InputError, InputWarning

if TYPE_CHECKING:
    from shearcli.api import (
        assess,
        calibrate,
        check,
        compare,
        design,
        explain,
        rate,
        reliability,
        report,
        validate,
    )

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "InputWarning",
    "__version__",
    "assess",
    "calibrate",
    "check",
    "compare",
    "design",
    "explain",
    "rate",
    "reliability",
    "report",
    "validate",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `shear --help` does not wait for pandas.
    if name in __all__:
        from shearcli import api

        return getattr(api, name)
    raise AttributeError(f"module 'shearcli' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
