"""Control perimeters and the eccentricity factor of EN 1992-1-1:2004, 6.4.2 and 6.4.3."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Mask, Note, Symbol
from shearcli.models.codes.ec2_2004 import CODE, Member2004, eq
from shearcli.models.slab import column_perimeter


class Slab(Member2004):
    """A slab at a column. An edge or corner column stands flush with the edges."""

    @cached_property
    def d(self) -> Array:
        """Mean effective depth of the slab, in mm."""
        return self.step(Symbol.d, self.ds, "mm", "Mean effective depth", eq("6.32"))

    @cached_property
    def edge(self) -> Mask:
        """Rows whose column stands at one edge of the slab."""
        return self.beams.chose("position", "edge")

    @cached_property
    def corner(self) -> Mask:
        """Rows whose column stands at a corner of the slab."""
        return self.beams.chose("position", "corner")

    @cached_property
    def circular(self) -> Mask:
        """Rows with a round column, whose diameter is c1."""
        return self.beams.chose("column_shape", "circular")

    @cached_property
    def u_col(self) -> Array:
        """The whole perimeter of the column, in mm."""
        return column_perimeter(self)

    @cached_property
    def sides(self) -> tuple[Array, Array]:
        """The column's sides across and along the edge, in mm.

        A round column counts as the square with the same perimeter.
        """
        c1, side = self.beams["c1"], self.u_col / 4
        c2 = self.beams.get("c2", c1)
        return np.where(self.circular, side, c1), np.where(self.circular, side, c2)

    def _by_position(self, interior: Array, edge: Array, corner: Array) -> Array:
        return np.where(self.corner, corner, np.where(self.edge, edge, interior))

    def perimeter(self, distance: Array) -> Array:
        """The control perimeter at this distance from the column: Figures 6.13 and 6.15."""
        c1, c2 = self.sides
        arc = np.pi * distance
        return self._by_position(self.u_col + 2 * arc, 2 * c1 + c2 + arc, c1 + c2 + arc / 2)

    @cached_property
    def u0(self) -> Array:
        """The perimeter at the column face that is checked for crushing, in mm: 6.4.5(3)."""
        (c1, c2), reach = self.sides, 3 * self.d
        at_edge, at_corner = c2 + np.minimum(reach, 2 * c1), np.minimum(reach, c1 + c2)
        u0 = self._by_position(self.u_col, at_edge, at_corner)
        return self.step("u_0", u0, "mm", "Perimeter at the column face", f"{CODE}, 6.4.5(3)")

    @cached_property
    def u1(self) -> Array:
        """The basic control perimeter, at 2 d from the column, in mm: 6.4.2."""
        u1, title = self.perimeter(2 * self.d), "Basic control perimeter u_1, at 2 d"
        return self.step(Symbol.u, u1, "mm", title, f"{CODE}, 6.4.2")

    def _beta_along(self, along: Array, across: Array, e: Array, tag: str) -> Array:
        d, ratio = self.d, along / across
        # Table 6.1, whose two straight lines meet at a square column.
        k = np.clip(np.minimum(0.3 + 0.3 * ratio, 0.5 + 0.1 * ratio), 0.45, 0.8)
        k = self.step(f"k_{tag}", k, "", "Share of the moment taken by shear", f"{CODE}, Table 6.1")
        W = along**2 / 2 + along * across + 4 * across * d + 16 * d**2 + 2 * np.pi * d * along
        W = self.step(f"W_{tag}", W, "mm²", f"Modulus of u_1, e along c_{tag}", eq("6.41"))
        return 1 + k * e * self.u1 / W

    def _beta_from_moment(self) -> Array:
        """β from M_Ed, along the worse side, since the row does not say which."""
        beams, (c1, c2) = self.beams, self.sides
        e = np.where(self.moment_given, np.abs(beams["M_Ed"] / beams["V_Ed"]), 0)
        e = self.step("e_0", e, "mm", "Eccentricity of the load")
        rectangular = np.maximum(self._beta_along(c1, c2, e, "1"), self._beta_along(c2, c1, e, "2"))
        round_ = 1 + 0.6 * np.pi * e / (beams["c1"] + 4 * self.d)  # Eq. 6.42
        return np.where(self.circular, round_, rectangular)

    def _beta_at_edges(self) -> Array:
        """β at an edge: Figure 6.21N, or Eqs. 6.44 and 6.46 where those are larger."""
        d = self.d
        c1, c2 = (np.minimum(side / 2, 1.5 * d) for side in self.sides)
        reduced = np.where(self.corner, c1 + c2 + np.pi * d, 2 * c1 + self.sides[1] + 2 * np.pi * d)
        reduced = self.step("u_red", reduced, "mm", "Reduced perimeter", f"{CODE}, Figure 6.20")
        return np.maximum(np.where(self.corner, 1.5, 1.4), self.u1 / reduced)

    @cached_property
    def beta(self) -> Array:
        """The factor β on the shear for eccentric load: as given, else by 6.4.3."""
        beams, outer = self.beams, self.edge | self.corner
        blank, moment = ~beams.given("beta_ecc"), beams.given("M_Ed")
        unknown = blank & ~outer & ~moment
        # Laboratory slabs are loaded concentrically; a real column never is.
        self.note(Note.BETA_RECOMMENDED if self.basis.design else Note.CONCENTRIC_ASSUMED, unknown)
        self.note(Note.BETA_RECOMMENDED, blank & outer)
        self.note(Note.MOMENT_NOT_USED, blank & outer & (np.abs(np.asarray(beams["M_Ed"])) > 0))
        beta = beams.full(1.15 if self.basis.design else 1)
        if moment.any():
            beta = np.where(moment, self._beta_from_moment(), beta)
        if outer.any():
            beta = np.where(outer, self._beta_at_edges(), beta)
        beta = self.step("β", beta, "", "Eccentricity factor", f"{CODE}, 6.4.3")
        return self._kept(Symbol.beta_ecc, beams.get("beta_ecc", beta))
