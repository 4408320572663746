"""Beams as arrays: their columns, units, sections and materials, and the tracing of formulas."""

from shearcli.beams.arrays import Array, Mask, Rows
from shearcli.beams.basis import Basis
from shearcli.beams.columns import COLUMNS, Column
from shearcli.beams.member import Member
from shearcli.beams.outcome import Flag, Outcome
from shearcli.beams.table import Beams
from shearcli.beams.units import Unit

__all__ = ["COLUMNS", "Array", "Basis", "Beams", "Column", "Flag", "Mask", "Member", "Outcome", "Rows", "Unit"]  # fmt: skip  # noqa: E501
