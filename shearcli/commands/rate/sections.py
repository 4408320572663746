"""The rating of single sections, each with its own V_G and V_Q."""

from dataclasses import replace

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Note, Outcome, Rows
from shearcli.beams.member_columns import OF_A_LINE_GIRDER
from shearcli.commands.rate.trial import Trial
from shearcli.members.schedule.as_drawn import checked_rows
from shearcli.members.schedule.layout import Layout
from shearcli.members.schedule.zones import varies
from shearcli.members.sections.batch import MemberBatch, whole_members
from shearcli.models.engine import Choice
from shearcli.read.inventory import Batch
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.run import Run

ROUNDED = 1.001  # by so much a typed force may exceed the sum of its parts


class SectionTrial(Trial):
    """Two rows for each section: with the upper permanent factor, and with the lower."""

    few_rows = True

    def __init__(self, run: Run, choice: Choice, vehicle: Vehicle, layout: Layout) -> None:
        super().__init__(run, choice, vehicle)
        self.layout, self.member = layout, np.repeat(np.arange(layout.size), 2)
        schedule, rows = layout.schedule, layout.main_row
        self.batch = schedule.batch.take(rows)
        faults, unread = self.batch.faults, self.batch.faults.refused
        text = "has a range such as 400..900, which needs spans: give one value"
        faults.invalid(varies(self.batch.beams, schedule.end.take(rows)), "", text)
        for name in OF_A_LINE_GIRDER:
            text = "needs spans: put it into V_G or V_Q, and clear the cell"
            faults.invalid(self.batch.beams.given(name), name, text)
        if run.options.impact is not None or run.options.load_scale:
            text = "is not changed by --impact or --load-scale: put them into it, and drop them"
            faults.invalid(~faults.refused, "V_Q", text)
        beams = schedule.inventory.reader.completed(self.batch.beams, faults)
        for flag, doubted in list(faults.of_kind("doubt")):
            faults.note(Note.DOUBTFUL_CELL, doubted, flag.text)
        for name, other in (("V_G", "V_Q"), ("V_Q", "V_G"), ("M_G", "M_Q"), ("M_Q", "M_G")):
            lacks = beams.given(other) & ~beams.given(name) & ~unread
            faults.invalid(lacks, name, f"is missing beside {other}: give it, or 0")
        faults.note(Note.LOADS_ADDED, beams["V_G"] * beams["V_Q"] < 0)
        assumed = beams.given("T_Ed", "N_Ed") | (beams.given("M_Ed") & ~beams.given("M_G"))
        faults.note(Note.OTHER_ACTIONS_ASSUMED, assumed)
        unused = beams.given("V_Ed") & ~beams.given("M_Ed", "T_Ed")
        faults.note(Note.LOADS_NOT_USED, unused | (beams.given("M_Ed") & beams.given("M_G")))
        self.beams = beams
        # A table with top bars is as drawn. Any other was prepared for each row's own moment.
        self.drawn = run.options.as_drawn or schedule.inventory.has("As_top")

    def _forces(self, rows: Rows) -> tuple[Beams, Array]:
        beams, factors = self.beams.take(self.member[rows]), self.vehicle.factors
        fixed = np.where(rows % 2, factors["permanent_low"].value, factors["permanent"].value)
        live = self.vehicle.live_factor(beams["adtt"])
        shears = fixed * np.abs(beams["V_G"]), live * np.abs(beams["V_Q"])
        return beams, np.array([*shears, fixed * beams["M_G"], live * beams["M_Q"]])

    def loaded(self, rows: Rows, growth: Array) -> tuple[Batch, Rows]:
        """Each row under its own shear. Without M_G, its other actions grow with that."""
        (beams, (V_G, V_Q, M_G, M_Q)), member = self._forces(rows), self.member[rows]
        V = V_G + growth * V_Q
        scale = np.where(np.abs(beams["V_Ed"]) > 0, V / np.abs(beams["V_Ed"]), 1)
        M = np.where(beams.given("M_G"), M_G + growth * M_Q, scale * beams["M_Ed"])
        beams = beams.replace(
            V_Ed=V, M_Ed=M, T_Ed=scale * beams["T_Ed"], M_peak=scale * beams["M_peak"]
        )
        faults, rounding = self.batch.faults.take(member), self.batch.rounding
        beams = checked_rows(
            beams, self.basis, faults, lambda n: rounding(n)[member], drawn=self.drawn
        )
        return replace(self.batch, beams=beams, faults=faults), np.arange(len(rows))

    def governing(self, rows: Rows, growth: Array, picked: Rows) -> tuple[MemberBatch, Array]:
        """The sections, which have no station, and whose messages are those of their rows."""
        loaded, batch = self.loaded(rows, growth)[0], whole_members(self.layout, self.member[rows])
        at = batch.at.with_columns(refusal=pl.lit(None, pl.String))
        self._note_own_loads(loaded.faults, rows, growth)
        batch = replace(batch, beams=loaded.beams, faults=loaded.faults, at=at)
        return batch, self._forces(rows)[1]

    def _note_own_loads(self, notes: Outcome, rows: Rows, growth: Array) -> None:
        """A row's own V_Ed and M_Ed are covered only if the load at its factor is no less."""
        beams, (V_G, V_Q, M_G, M_Q) = self._forces(rows - rows % 2)
        V, M = np.abs(beams["V_Ed"]) / ROUNDED, beams["M_Ed"] / ROUNDED
        moments = np.array([0 * M_G, M_G, M_G + growth * M_Q])
        beyond = (V_G + growth * V_Q < V) | (moments.max(axis=0) < M) | (moments.min(axis=0) > M)
        notes.note(Note.OWN_LOAD_UNCHECKED, beyond & (growth >= self.run.options.min_rating))
