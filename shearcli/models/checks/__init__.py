"""The checks. Each is one object in a file of its own, and this is the only list of them."""

from shearcli.beams import Basis
from shearcli.models.checks.bending import BENDING
from shearcli.models.checks.check import SHEAR, Check
from shearcli.models.checks.tie import TIE
from shearcli.models.checks.torsion import TORSION

# In the order in which they are made and shown. A check may read the results of those before it.
OTHER_CHECKS = (BENDING, TORSION, TIE)
CHECKS = (SHEAR, *OTHER_CHECKS)


def in_the_verdict(basis: Basis) -> tuple[Check, ...]:
    """The checks that can fail a row: all of them, unless --shear-only is given."""
    return (SHEAR,) if basis.shear_only else CHECKS
