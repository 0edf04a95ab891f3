"""A ship workbook that may hold a model."""

from dataclasses import dataclass, field

from monitor.hull.model import Cell, Model
from monitor.vocabulary.files import ShipFile

Places = dict[Cell, tuple[str, str]]  # sheet and address


@dataclass(frozen=True)
class ModelFile(ShipFile):
    """Its parts and geometry take in those that the model makes."""

    model: Model = field(default_factory=Model)
    places: Places = field(default_factory=dict)  # of each cell of the model's tables
