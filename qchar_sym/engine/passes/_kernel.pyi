from qchar_sym.engine.monomial import AnyTerms, Monomial
from qchar_sym.engine.passes.bounds import Bounds, Layer, Tally
from qchar_sym.root_system.cartan import Cartan

class CompiledPass:
    def __init__(
        self,
        cartan: Cartan,
        top: Monomial,
        dominant: AnyTerms,
        bounds: Bounds,
        memory: int,
        deformed: bool,
    ) -> None: ...
    def advance(self) -> int | None: ...
    def size(self) -> int: ...
    def terms(self) -> Layer: ...
    def add_to(self, tally: Tally) -> None: ...
