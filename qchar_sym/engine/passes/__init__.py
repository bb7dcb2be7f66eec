"""The pass: all monomials of a character from its dominant ones, in Python or compiled."""

from qchar_sym.engine.passes.choice import HAS_KERNEL, Engine

__all__ = ["HAS_KERNEL", "Engine"]
