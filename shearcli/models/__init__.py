"""The models: arrays in, arrays out. These names are all that a model of your own needs."""

from shearcli.beams import Feature, Mechanism, Member, Note
from shearcli.models.crack_rule import CrackRule
from shearcli.models.design_code import DesignCode, LoadFactors
from shearcli.models.model import Detail, Model, Resistance, require_beam

__all__ = [
    "CrackRule",
    "DesignCode",
    "Detail",
    "Feature",
    "LoadFactors",
    "Mechanism",
    "Member",
    "Model",
    "Note",
    "Resistance",
    "require_beam",
]
