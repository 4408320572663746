"""Makes each state an ordinary row for the models, by the rules of docs/stations.md."""

from copy import copy
from functools import cached_property

import numpy as np

from shearcli.beams import Array, Feature, Member, Note
from shearcli.beams.member_columns import ALONG
from shearcli.members.sections import actions
from shearcli.members.sections.crossed_stirrups import Cracks
from shearcli.members.sections.states import AxialForces, States
from shearcli.models.checks.torsion.eurocode import small_torque
from shearcli.models.engine import Choice, models_of

TORQUE_NOISE = 0.2  # of the torque up to which EN 1992-1-1 leaves torsion out


class LoadedSections:
    """A row for each state, in `beams`, with its notes and refusals in `faults`.

    The control section depends on the model, so each `choice` has rows of its own. Without
    `control`, every station takes its own shear.
    """

    def __init__(self, states: States, choice: Choice, *, control: bool = True) -> None:
        self.states, self.choice, self.layout = states, choice, states.layout
        sections = states.sections
        self.member, self.x, self.hogging = sections.member, sections.x, sections.hogging
        self.faults = copy(sections.faults)
        self.faults.flags = dict(sections.faults.flags)
        self.M = np.where(states.other_face, states.other_moment, states.M)  # sagging positive
        self.control_x = np.full(len(self.x), np.nan)  # of the shear, if it is not the row's own
        self._face = sections.piece + len(self.layout.pieces.member) * self.hogging
        self._columns: dict[str, Array | None] = dict.fromkeys((*ALONG, "a_d", "span"))
        self._cracks: Cracks | None = self.layout.cracks.get(choice)
        self._m = Member(sections.beams, self.layout.basis)
        with np.errstate(all="ignore"):
            self._columns["a"] = actions.shear_span(self._m, states, self._net_shear(), self.faults)
            shear = self._shear_and_moment(control=control)
            if states.axial:
                self._axial_force(states.axial)
                self._torque(states.axial)
            self._moment_under_tension(shear)
            self._tendons()
            self._bent_bars()
            self._tie()
            self._crossed_stirrups()
        self.beams = sections.beams.replace(**self._columns)
        self._note_rows()

    @cached_property
    def _helping(self) -> Array:
        """V_p under a positive shear, and under a negative one."""
        if not self._m.beams.any("P"):
            return np.zeros(2)
        return np.nan_to_num([self._V_p(self._m.beams.full(way)) for way in (1, -1)])

    def _with_chord(self, V: Array) -> Array:
        slopes, helping = self.layout.faces.slopes, self._helping
        chords = [self.M * slope[self._face] / (0.9 * self._m.d) for slope in slopes]
        return actions.with_chord(V, chords, self.states.sure, helping) if slopes else V

    def _net_shear(self) -> Array | None:
        """The size of the shear with any chord and tendons; None if there are neither."""
        if not (self.layout.faces.slopes or self._helping.any()):
            return None
        return actions.net_shear(self._with_chord(self.states.V), self._helping)

    def _shear_and_moment(self, *, control: bool) -> Array:
        """Sets V_Ed and M_Ed, with any haunch and control section. Returns the size of V_Ed."""
        states, columns, notes, V = self.states, self._columns, self.faults, self.states.V
        self._V = self._with_chord(V)  # with the sign of dM/dx
        shear = whole = np.abs(self._V)
        if control and (relieved := self._at_control_sections()) is not None:
            V = relieved
            shear = np.minimum(np.abs(self._with_chord(V)), whole)
            columns["V_relief"] = np.where(np.isnan(self.control_x), np.nan, whole - shear)
        columns["V_Ed"] = np.where(self._V * states.printed_sign < 0, -shear, shear)
        columns["M_Ed"] = np.where(self.hogging, 0 - np.abs(self.M), np.abs(self.M))
        if self.layout.faces.slopes:
            notes.note(Note.HAUNCH_SHEAR, shear != np.abs(V))
            notes.note(Note.DIRECTION_UNKNOWN, ~states.sure & (shear > np.abs(V)))
        return shear

    def _at_control_sections(self) -> Array | None:
        """V, with that of the control section at the stations between it and a direct support."""
        states, m = self.states, self._m
        there = states.control_forces(
            Member(m.beams.replace(a=self._columns["a"]), m.basis), self.choice
        )
        if there is None:
            return None
        V, here = states.V.copy(), states.V[there.rows]
        # Under uplift the bearing does not press on the member.
        presses = (there.way * here > 0) & (there.way * there.V >= 0)
        if self._cracks and there.covered.any():
            weaker = self._cracks.weaker(states.places().take(there.rows), there.x, there.way)
            there = there._replace(covered=there.covered & ~weaker)
        counts = presses & (there.covered | (np.abs(there.V) < np.abs(here)))
        rows, M = there.rows[counts], there.M[counts]
        V[rows], self.control_x[rows] = there.V[counts], there.x[counts]
        # Bending is still checked with the station's own moment, where that is the larger.
        larger = np.where(self.hogging[rows], -M, M) > np.abs(self.M[rows])
        self.M[rows[larger]] = M[larger]
        self._columns["struts_only"] = struts_only = m.beams.full(np.nan)
        struts_only[there.rows[counts & there.covered]] = 1
        self.faults.note(Note.CONTROL_SECTION, ~np.isnan(self.control_x) & np.isnan(struts_only))
        return V

    def _small_tension(self) -> Array:
        return self.layout.faces.least(lambda m: m.small_force)[self._face]

    def _axial_force(self, axial: AxialForces) -> None:
        """Sets N_Ed, less the noise that every analysis leaves in it."""
        N, columns = axial.N, self._columns
        if not (np.abs(N) > 0).any():
            return
        small = np.abs(N) < self._small_tension()
        self.faults.note(Note.SMALL_TENSION, small & (N < 0))
        counts = (np.abs(N) > 0) & ~(small & (N < 0))
        for model, rows in models_of(self._m.beams, self.choice):
            if Feature.COMPRESSION not in model.covers:
                self.faults.note(Note.COMPRESSION_IGNORED, rows & small & (N > 0))
                counts &= ~(rows & small)
        if counts.any():
            columns["N_Ed"] = np.where(counts, N, np.nan)
            alone = 2 * len(self.layout.pieces.member) + np.arange(len(N))
            columns["same_section"] = np.where(counts, alone, self._m.beams["same_section"])

    def _torque(self, axial: AxialForces) -> None:
        """Sets T_Ed, unless it is far below the model's threshold and no tension lowers that."""
        T = np.abs(axial.T)
        if (T > 0).any():
            noise = TORQUE_NOISE * self.layout.faces.least(small_torque)[self._face] > T
            noise &= ~(-self._small_tension() > axial.N)
            for model, rows in models_of(self._m.beams, self.choice):
                noise &= ~(rows & model.code.every_torque)
            self.faults.note(Note.SMALL_TORSION, noise & (T > 0))
            if not noise.all():
                self._columns["T_Ed"] = np.where(noise | (T == 0), np.nan, T)

    def _moment_under_tension(self, shear: Array) -> None:
        """Sets the moment for Eq. 18d of Cladera et al. 2026, which is at least |V| d."""
        N, axial = self._columns.get("N_Ed", self._m.beams.columns.get("N_Ed")), self.states.axial
        if N is not None:
            # An envelope that spans M = 0 may have its largest shear there.
            moment = np.where(axial.moment_reverses if axial else False, 0, np.abs(self.M))
            least = np.maximum(shear * self._m.d, 1)
            self._columns["M_tension"] = np.where(N < 0, np.maximum(moment, least), np.nan)

    def _V_p(self, way: Array) -> Array:
        """V_p under a shear with this sign, positive where it helps."""
        states, m, typed = self.states, self._m, self._m.beams["V_p"]
        V_p = actions.tendon_shear(self.layout.pieces, states.sections.piece, m, way * states.sure)
        if m.beams.any("V_p"):  # it helps the station's largest shear, and harms the reverse
            typed = np.where(states.reversed_shears() ^ (way * states.V < 0), -typed, typed)
        return np.where((np.abs(V_p) > 1e-6) & ~m.beams.given("V_p"), V_p, typed)

    def _tendons(self) -> None:
        """Sets V_p, from the schedule or else the slope of the tendons, and their length."""
        beams = self._m.beams
        if beams.any("P"):
            self._columns["V_p"] = V_p = self._V_p(np.sign(self._V))
            sloped = ~np.isnan(V_p) & ~beams.given("V_p")
            self.faults.note(Note.DIRECTION_UNKNOWN, sloped & ~self.states.sure)
        if beams.any("to_joint"):  # with no moment over a joint, the strands' overhang counts
            to_joint = np.where(self.M == 0, np.nan, beams["to_joint"])
            self._columns["transfers"] = np.fmin(beams["transfers"], to_joint)

    def _bent_bars(self) -> None:
        """Leaves out a single group, which has no length, and bars bent against the shear."""
        beams = self._m.beams
        if beams.any("Asb"):
            single = beams.given("Asb") & ~beams.given("s_bent")
            against = beams.given("Asb") & ~single & self.states.reversed_shears()
            self.faults.note(Note.BENT_BARS_IGNORED, single)
            self.faults.note(Note.BENT_BARS_REVERSED, against)
            self._columns["Asb"] = np.where(single | against, np.nan, beams["Asb"])

    def _tie(self) -> None:
        """Sets the moments that limit the force in the tie, and that an end must anchor."""
        states, beams, columns = self.states, self._m.beams, self._columns
        by_code = any(model.code.tie for model, _ in models_of(beams, self.choice))
        if by_code or beams.any("tied", "T_Ed") or "T_Ed" in columns:
            # The peak limits the tie only over a direct support.
            hung = beams.chose("direct_support", "no") & self.hogging
            columns["M_region"] = np.where(hung, np.inf, states.region_peaks())
        if by_code and not np.isnan(self.control_x).all():
            self._control_section_for_the_tie()
        if beams.any("anchorage"):
            moment = np.maximum(np.where(self.hogging, -states.M, states.M), 0)
            columns["M_anchored"] = np.where(beams.given("anchorage"), moment, np.nan)

    def _control_section_for_the_tie(self) -> None:
        """Sets the moment and the length of the strands at a station's control section."""
        beams, gap, states = self._m.beams, np.abs(self.control_x - self.x), self.states
        # The least that it can be, since a flatter strut pulls harder on the tie.
        shear = self._columns["V_Ed"]
        assert shear is not None
        self._columns["M_control"] = np.abs(states.M) + np.abs(shear) * gap * ~self.hogging
        if beams.any("transfer_length"):
            here = self._columns.get("transfers", beams["transfers"])
            assert here is not None
            typed = (beams["transfers"] == beams["alpha_l"]) & (beams["alpha_l"] > 0)
            further = np.where(typed, np.nan, gap / beams["transfer_length"])
            self._columns["transfers_control"] = here + further

    def _crossed_stirrups(self) -> None:
        """Sets the mean of the stirrups over the crack, near a place where they change."""
        if self._cracks:
            beams = self._m.beams.replace(**self._columns)
            if columns := self._cracks.columns(self.states.places(), beams):
                self._columns |= columns
                self.faults.note(Note.STIRRUPS_AVERAGED, ~np.isnan(columns["Asw_crossed"]))

    def _note_rows(self) -> None:
        """Adds the notes on the face, and what was found about each whole member."""
        notes, members = self.faults, self.layout.findings.flags
        notes.note(Note.OTHER_FACE, self.states.other_face)
        notes.note(Note.SMALL_MOMENT, self.states.small_moment)
        notes.clear(members.refused[self.member])
        for flag, marked in members.flags.items():
            notes.flag(flag, marked[self.member])
