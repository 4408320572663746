"""The concrete outline as it stands today, and its gross properties. Lengths in mm."""

from functools import cached_property

import numpy as np

from shearcli.beams.arrays import Array, Mask
from shearcli.beams.recorder import Recorder


class Section(Recorder):
    @cached_property
    def bw_built(self) -> Array:
        return self.beams.get("bw", lambda: self.beams["b"])

    @cached_property
    def bw(self) -> Array:
        spalled = np.asarray(self.beams["spalling"]) > 0
        if not spalled.any():
            return self.bw_built
        left = self.bw_built - self.beams["spalling"]
        left = self.step("b_w,cor", left, "mm", "Web width left after spalling")
        return np.where(spalled, left, self.bw_built)

    @cached_property
    def bw_net(self) -> Array:
        """The web less its ducts, for strut crushing and web-shear cracking."""
        return self.bw - self.beams.get("ducts", 0)

    @cached_property
    def h(self) -> Array:
        return self.beams["h"]

    @cached_property
    def has_flange(self) -> Mask:
        return np.asarray(self.beams["b"] > self.bw_built)

    @cached_property
    def has_tension_flange(self) -> Mask:
        return np.asarray(self.beams["b_tens"] > self.bw_built)

    @cached_property
    def flanged(self) -> Mask:
        return self.has_flange | self.has_tension_flange

    @cached_property
    def b(self) -> Array:
        """Width of the compressed face: the web's where there is no flange."""
        return np.where(self.has_flange, self.beams["b"], self.bw)

    @cached_property
    def hf(self) -> Array:
        return np.where(self.has_flange, self.beams["hf"], 0)

    @cached_property
    def b_tens(self) -> Array:
        return np.where(self.has_tension_flange, self.beams["b_tens"], self.bw)

    @cached_property
    def h_tens(self) -> Array:
        return np.where(self.has_tension_flange, self.beams["h_tens"], 0)

    @cached_property
    def outstand(self) -> Array:
        """Width of the compression flange beyond the web."""
        return np.where(self.has_flange, self.b - self.bw, 0)

    @cached_property
    def outstand_tens(self) -> Array:
        return np.where(self.has_tension_flange, self.b_tens - self.bw, 0)

    @cached_property
    def Ac(self) -> Array:
        area = self.bw * self.h + self.outstand * self.hf + self.outstand_tens * self.h_tens
        return self.step("A_c", area, "mm²", "Gross area")

    @cached_property
    def y_top(self) -> Array:
        moment = (
            self.bw * self.h**2 / 2
            + self.outstand * self.hf**2 / 2
            + self.outstand_tens * self.h_tens * (self.h - self.h_tens / 2)
        )
        return self.step("y_top", moment / self.Ac, "mm", "Depth of the centroid")

    @cached_property
    def y_t(self) -> Array:
        return self.step("y_t", self.h - self.y_top, "mm", "From the centroid to the tension face")

    @cached_property
    def Ic(self) -> Array:
        about_top = (
            self.bw * self.h**3
            + self.outstand * self.hf**3
            + self.outstand_tens * (self.h**3 - (self.h - self.h_tens) ** 3)
        ) / 3
        inertia = about_top - self.Ac * self.y_top**2
        return self.step("I_c", inertia, "mm⁴", "Second moment of the gross area")

    @cached_property
    def Sc(self) -> Array:
        y = self.y_top
        flange = np.minimum(self.hf, y)
        moment = (
            self.bw * y**2 / 2
            + self.outstand * flange * (y - flange / 2)
            + self.outstand_tens * np.maximum(y - (self.h - self.h_tens), 0) ** 2 / 2
        )
        return self.step("S_c", moment, "mm³", "First moment of the area above the centroid")
