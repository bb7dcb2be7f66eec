"""The modules that users hold. They are lazy: each method computes only what it needs."""

from qchar_sym.modules.certificate import Certificate
from qchar_sym.modules.element import RingElement
from qchar_sym.modules.module import Module
from qchar_sym.modules.simple import SimpleModule, StandardModule
from qchar_sym.modules.sums import VirtualModule
from qchar_sym.modules.t_system import TSystem

__all__ = [
    "Certificate",
    "Module",
    "RingElement",
    "SimpleModule",
    "StandardModule",
    "TSystem",
    "VirtualModule",
]
