"""The models: arrays in, arrays out. These names are all that a model of your own needs."""

from shearcli.beams import Member
from shearcli.models.model import Detail, Model, Resistance, require_beam

__all__ = ["Detail", "Member", "Model", "Resistance", "require_beam"]
