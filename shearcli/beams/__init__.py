"""Beams as arrays: their columns, units, sections and materials, and the tracing of formulas."""

from shearcli.beams.arrays import Array, Mask, Rows
from shearcli.beams.basis import Basis
from shearcli.beams.columns import COLUMNS, Column
from shearcli.beams.member import Member
from shearcli.beams.outcome import Flag, Outcome
from shearcli.beams.table import Beams
from shearcli.beams.units import Unit
from shearcli.beams.vocabulary.features import Extension, Feature
from shearcli.beams.vocabulary.mechanisms import Mechanism
from shearcli.beams.vocabulary.notes import Note, Notes
from shearcli.beams.vocabulary.symbols import Symbol

__all__ = ["COLUMNS", "Array", "Basis", "Beams", "Column", "Extension", "Feature", "Flag", "Mask", "Mechanism", "Member", "Note", "Notes", "Outcome", "Rows", "Symbol", "Unit"]  # fmt: skip  # noqa: E501
