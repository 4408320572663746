"""The models: arrays in, arrays out. These names are all that a model of your own needs."""

from shearcli.beams import Feature, Mechanism, Member, Note
from shearcli.models.model import Detail, Model, Resistance, require_beam

__all__ = [
    "Detail",
    "Feature",
    "Mechanism",
    "Member",
    "Model",
    "Note",
    "Resistance",
    "require_beam",
]
