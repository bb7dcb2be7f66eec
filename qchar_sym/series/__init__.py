"""Modules whose characters are series: those of category O, and of quantum affinizations."""

from qchar_sym.series.affinization import QuantumAffinization
from qchar_sym.series.module import CategoryOModule
from qchar_sym.series.sums import CategoryOSum

__all__ = ["CategoryOModule", "CategoryOSum", "QuantumAffinization"]
