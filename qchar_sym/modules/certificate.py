"""The evidence, by cluster mutation, that a simple module is real or is not."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import starmap
from typing import TYPE_CHECKING, Any, cast

from qchar_sym.engine.cluster.proofs import Proof, replay
from qchar_sym.engine.cluster.window import Vertex, Window
from qchar_sym.engine.monomial import Monomial, blocks, highest_first
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.proving import with_proofs
from qchar_sym.engine.routes.verdicts import of_proofs
from qchar_sym.errors import QCharError
from qchar_sym.grounds import Justification, saved
from qchar_sym.grounds.catalogue import CONSTRUCTED, GRADED_MODEL, KRONECKER
from qchar_sym.grounds.justification import in_one_line, is_stronger
from qchar_sym.interface.algebra import algebra_of
from qchar_sym.interface.framed import written_product
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.mixins.listing import COMMA, with_rest
from qchar_sym.printing.expressions import tex_expression, tex_vertex
from qchar_sym.printing.layout import tex_rows, tex_text, text_lines
from qchar_sym.printing.styles import Style, Written
from qchar_sym.reading.arguments import read_highest, read_monomial, read_variable
from qchar_sym.results import PrimeFactors, ShownVertex, tex_tensor
from qchar_sym.symbolic.frame import Frame

if TYPE_CHECKING:
    from qchar_sym.seeds import Seed

_SHOWN_MUTATIONS = 40


class Certificate(ByValue, Written):
    """Mutations that lead from a seed of Kirillov-Reshetikhin modules to a verdict on a module.

    The highest monomial falls into blocks that do not interact, and each block starts from the
    seed of the smallest window that holds it. The vertex ``(i, a)`` is the one whose first module
    starts at :math:`Y_{i,a}`. The module is real if the mutations reach a seed whose variables
    multiply to it. It is imaginary if they reach a *Kronecker pair*: two vertices joined by a
    double arrow, at which the module has opposite exponents. That second test is a deduction from
    published results, and not a quoted theorem.

    Attributes
    ----------
    highest_monomial : sympy.Expr
        The highest monomial of the module.
    real : bool
        Whether the module is real.
    mutations : list of tuple
        The vertices ``(i, a)`` to mutate at, in order.
    prime_factors : dict or None
        For a real module, the multiplicity of each prime factor, by its highest monomial.
    kronecker_pair : tuple or None
        For an imaginary module, the two vertices.
    justification : ~qchar_sym.grounds.Justification
        What the conclusion rests on.

    Examples
    --------
    >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").certificate()
    L(Y_1(q**4)*Y_2(q)*Y_3(q**(-2))) of C3 is real and prime.
    Mutate at (2, q**3), (1, q**4), (3, q**4), (3, q**2), (2, q).
    The last seed holds its prime factors: L(Y_1(q**4)*Y_2(q)*Y_3(q**(-2))).
    This rests on the theorem: cluster monomials are real simple modules, ...
    """

    def __init__(self, ring: Ring, frame: Frame, highest: Monomial, proofs: list[Proof]) -> None:
        self._ring = ring
        self._frame = frame
        pair = next((proof.kronecker for proof in proofs if proof.kronecker), None)
        self.highest_monomial = frame.monomial(highest)
        self.real = pair is None
        self.mutations = self._named(vertex for proof in proofs for vertex in proof.mutations)
        self.kronecker_pair = pair and tuple(self._named(pair))
        self.prime_factors = None if pair else self._factors(proofs)
        remedy = table.CERTIFICATE.way_to_theorem(Character(ring, [highest]))
        self.justification = Justification(of_proofs(ring, proofs), remedy)

    @property
    def seed(self) -> Seed:
        """The `~qchar_sym.seeds.Seed` at which the mutations start, so that you can replay them.

        Raises
        ------
        TooLargeError
            If it has more than 2,000 vertices. `verify` builds only those that it needs.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2")
        >>> seed = V.certificate().seed.mutate(*V.certificate().mutations)
        >>> V in seed.modules.values()
        True
        """
        cartan, frame = self._ring.cartan, self._frame.copy()
        highest = read_monomial(self._ring.affine, frame, self.highest_monomial)
        windows = [Window.around(cartan, block) for block in blocks(cartan, highest)]
        return cast("Seed", algebra_of(self._ring)._seed_on(frame, windows))

    def verify(self) -> bool:
        """Check the attributes as they now stand, by replaying the exchange relations.

        The search that found the mutations plays no part.

        Returns
        -------
        bool
            False if the mutations do not prove what the certificate says.

        Examples
        --------
        >>> certificate = QuantumAffineAlgebra("D4").simple_module("2_0 2_4").certificate()
        >>> certificate.real, certificate.verify()
        (False, True)
        >>> certificate.mutations.clear()
        >>> certificate.verify()
        False
        """
        try:
            proofs = self._replayed()
        except (QCharError, TypeError, ValueError):
            return False
        return (
            proofs is not None
            and self.real is (self.kronecker_pair is None)
            and self.prime_factors == (self._factors(proofs) if self.real else None)
            and isinstance(self.justification, Justification)
            and self._has_its_grounds(proofs)
        )

    def __hash__(self) -> int:
        return hash(self.highest_monomial)  # the other attributes can be edited, for `verify`

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of version 0.2 holds its justification as plain text."""
        vars(self).update(state)
        if type(text := state["justification"]) is str and (known := saved.from_text(text)):
            self.justification = known

    def _tex(self, limit: int | None = None) -> str:
        steps = [tex_vertex(*vertex) for vertex in self.mutations[:limit]]
        steps = with_rest(steps, len(self.mutations), "mutations")
        rows = [
            rf"L({tex_expression(self.highest_monomial)})\ "
            + tex_text(f"of {self._ring.affine.name} is {self._verdict()}."),
            tex_text("Mutate at" if steps else "No mutation is needed."),
            *(r"\quad " + COMMA.join(steps[n : n + 7]) for n in range(0, len(steps), 7)),
        ]
        if self.kronecker_pair:
            pair = COMMA.join(starmap(tex_vertex, self.kronecker_pair))
            rows += [tex_text("The last seed has the Kronecker pair"), rf"\quad {pair}."]
        else:
            factors = tex_tensor((self.prime_factors or {}).items())
            rows += [tex_text("The last seed holds its prime factors:"), rf"\quad {factors}."]
        return tex_rows([*rows, *text_lines(f"This rests on the {self._grounds()}.")])

    def _notebook_tex(self) -> str:
        return self._tex(_SHOWN_MUTATIONS)

    @property
    def _identity(self) -> tuple[object, ...]:
        verdict = self.real, self.kronecker_pair, self.prime_factors
        return self._ring.affine, self.highest_monomial, self.mutations, *verdict

    def _grounds(self) -> str:
        known = self.justification
        return in_one_line(known.grounds) if isinstance(known, Justification) else known

    def _verdict(self) -> str:
        if not self.real:
            return "not real"
        return "real and prime" if sum((self.prime_factors or {}).values()) == 1 else "real"

    def _text(self, style: Style) -> str:
        write, vertex = style.expression, style.vertex
        steps = ", ".join(starmap(vertex, self.mutations[:_SHOWN_MUTATIONS]))
        if len(self.mutations) > _SHOWN_MUTATIONS:
            steps += f", ... ({len(self.mutations):,} mutations)"
        if self.kronecker_pair:
            pair = ", ".join(starmap(vertex, self.kronecker_pair))
            end = f"The last seed has the Kronecker pair {pair}."
        else:
            product = written_product((self.prime_factors or {}).items(), write) or "none"
            end = f"The last seed holds its prime factors: {product}."
        return "\n".join(
            [
                f"L({write(self.highest_monomial)}) of {self._ring.affine.name} "
                f"is {self._verdict()}.",
                f"Mutate at {steps}." if steps else "No mutation is needed.",
                end,
                f"This rests on the {self._grounds()}.",
            ]
        )

    def _has_its_grounds(self, proofs: list[Proof]) -> bool:
        """The grounds may differ between releases, but must not claim more than holds today."""
        ring, claimed = self._ring, self.justification
        found = Justification(of_proofs(ring, proofs))
        if is_stronger(claimed, found) and {CONSTRUCTED, GRADED_MODEL} & set(claimed.grounds):
            found = Justification(with_proofs(of_proofs, ring, proofs))
        return not is_stronger(claimed, found) and self.real != (KRONECKER in claimed.grounds)

    def _named(self, vertices: Iterable[Vertex]) -> list[ShownVertex]:
        return [ShownVertex(self._frame.variable(*vertex)) for vertex in vertices]

    def _factors(self, proofs: list[Proof]) -> PrimeFactors:
        total = sum((Counter(proof.factors) for proof in proofs), Counter())
        return PrimeFactors(self._frame.items(highest_first(self._ring.cartan, total).items()))

    def _replayed(self) -> list[Proof] | None:
        affine, cartan, frame = self._ring.affine, self._ring.cartan, self._frame.copy()

        def vertices(given: Iterable[Any]) -> list[Vertex]:
            return [read_variable(affine, frame, i, a) for i, a in given]

        left = vertices(self.mutations)
        pair = None if self.kronecker_pair is None else vertices(self.kronecker_pair)
        proofs = []
        for block in blocks(cartan, read_highest(affine, frame, self.highest_monomial)):
            window = Window.around(cartan, block)
            if pair is None or any(map(window.holds, pair)):
                j, k = pair or (None, None)
                own = tuple(filter(window.holds, left))
                left = [vertex for vertex in left if not window.holds(vertex)]
                if (proof := replay(window, block, own, (j, k) if j and k else None)) is None:
                    return None
                proofs.append(proof)
        return None if left or (pair is not None and not proofs) else proofs
