"""What `check`, `explain` and `report` return."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import pandas as pd
import polars as pl

from shearcli.api.calling import warn
from shearcli.api.frames import as_pandas
from shearcli.write.documents import blocks
from shearcli.write.documents.formats import PAGED, rendered
from shearcli.write.files import open_target, refuse_clashes
from shearcli.write.tables.formats import choose_format

Frame = TypeVar("Frame", pd.DataFrame, pl.DataFrame)


@dataclass(frozen=True)
class CheckResult(Generic[Frame]):
    """What `shear check` says. In an `if` or an `assert`, it is true only if it `passed`."""

    exit_status: int  # 0 passed, 1 a beam fails, 2 no beams, 3 not verified
    summary: str  # the command's last line
    table: Frame = field(repr=False)  # every beam's result, with its verdict and reason
    findings: Frame = field(repr=False)  # the rows that need attention, worst first

    @property
    def passed(self) -> bool:
        """Whether every beam was verified, and passes or is a known failure."""
        return self.exit_status == 0

    def __bool__(self) -> bool:
        return self.passed


def gate_for_pandas(gate: CheckResult[pl.DataFrame]) -> CheckResult[pd.DataFrame]:
    """The same answer, with its tables as pandas DataFrames."""
    table, findings = as_pandas(gate.table), as_pandas(gate.findings)
    return CheckResult(gate.exit_status, gate.summary, table, findings)


class Calculation:
    """A calculation sheet or a report. A notebook displays it, and `print` gives it as Markdown."""

    def __init__(self, build: Callable[[bool], blocks.Document], inputs: list[str]) -> None:
        self._build, self._inputs = build, inputs

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as .html, .docx, .pdf or .md, by the extension. No input is overwritten."""
        name = os.fspath(path)
        refuse_clashes(self._inputs, [name])
        kind = choose_format(name, None, "html", (*PAGED, "markdown"))
        content = rendered(kind, self._build(kind in PAGED), warn)
        with open_target(name) as file:
            file.write(content)

    def __repr__(self) -> str:
        return rendered("markdown", self._build(False), warn).decode()

    def _repr_html_(self) -> str:
        """The page, with its styles nested so that they leave the rest of a notebook alone."""
        page = rendered("html", self._build(True), warn).decode()
        styles, content = (
            page.partition(f"<{t}>")[2].partition(f"</{t}>")[0] for t in ("style", "main")
        )
        styles = re.sub(r"(?m)^(:root|html|body) \{", "& {", styles)
        content = re.sub(r'(?s)<p class="controls">.*?</p>', "", content)  # they need the script
        return f'<style>.shear {{{styles}}}</style><div class="shear"><main>{content}</main></div>'
