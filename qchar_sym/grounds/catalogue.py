"""Every statement that a result can rest on.

Pickles hold the key of a ground, so a key never changes. Its wording and its source may.
"""

from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, get_args

from qchar_sym.grounds.sources import SOURCES, Source

Status = Literal["conjecture", "deduction", "theorem"]


@dataclass(frozen=True)
class Ground:
    """One statement that a result rests on.

    Two grounds are equal if their keys are.

    Attributes
    ----------
    key : str
        A name that stays the same in every release.
    status : str
        It is ``"theorem"`` for a result that can be quoted, ``"deduction"`` for one that this
        project derives from such results, and ``"conjecture"`` for one that is open.
    statement : str
        The statement in words, which a later release may improve.
    source : str
        Where the statement comes from, by authors and arXiv numbers.
    papers : tuple
        The same papers, each with its entry as the attribute ``bibtex``.

    Examples
    --------
    >>> (ground,) = QuantumAffineAlgebra("D4").simple_module("2_0 2_4").justification.grounds
    >>> ground.key, ground.status, ground.source
    ('kazhdan-lusztig-ade', 'theorem', 'Nakajima, arXiv:math/0105173')
    """

    key: str
    status: Status = field(compare=False)
    statement: str = field(compare=False, repr=False)
    source: str = field(compare=False)
    papers: tuple[Source, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        return f"{self.status}: {self.statement}" + (f" ({self.source})" if self.papers else "")

    def __reduce__(self) -> tuple[Any, ...]:
        return by_key, (self.key,)


CATALOGUE: dict[str, Ground] = {}


def by_key(key: str) -> Ground:
    """Return the ground as this release words it."""
    return CATALOGUE[key]


def _ground(status: Status, key: str, statement: str, labels: str = "") -> Ground:
    papers = tuple(SOURCES[label] for label in labels.split())
    source = "; ".join(paper.short() for paper in papers) or "this project"
    CATALOGUE[key] = Ground(key, status, statement, source, papers)
    return CATALOGUE[key]


_conjecture, _deduction, _theorem = (partial(_ground, status) for status in get_args(Status))

DEFINITION = _theorem("definition", "this follows from the definitions alone")

# Why the Kazhdan-Lusztig algorithm gives the character of a simple module.

KR_SPECIAL = _theorem(
    "kr-special",
    "Kirillov-Reshetikhin modules are special, and the Frenkel-Mukhin algorithm is proved for "
    "special modules",
    "Nak2 Her5 FM",
)
SPECIAL_PRODUCT = _theorem(
    "special-product",
    "a product of Kirillov-Reshetikhin characters has this highest monomial and no other dominant "
    "one, so the module is special, and the Frenkel-Mukhin algorithm is proved for special modules",
    "NN FM",
)
SIMPLY_LACED = _theorem(
    "kazhdan-lusztig-ade", "the Kazhdan-Lusztig algorithm is proved in types A, D and E", "Nak"
)
TYPE_B = _theorem("kazhdan-lusztig-b", "the Kazhdan-Lusztig algorithm is proved in type B", "FHOO2")
CLASSICAL = _theorem(
    "kazhdan-lusztig-bc", "the Kazhdan-Lusztig algorithm is proved in types B and C", "FQ"
)
REACHABLE = _theorem(
    "kazhdan-lusztig-reachable",
    "the module is reachable by cluster mutation, and Hernandez's conjecture holds for reachable "
    "modules",
    "FHOO",
)
HERNANDEZ_CONJECTURE = _conjecture(
    "kazhdan-lusztig-fg",
    "in types F4 and G2 the Kazhdan-Lusztig algorithm rests on Hernandez's conjecture, which is "
    "known for reachable modules and open in general",
    "FHOO",
)
CONSTRUCTED = _theorem(
    "construction",
    "the module was built from the defining relations, in exact arithmetic, as far as its dominant "
    "monomials, and these determine the character; in an untwisted type the relations are those "
    "of the Yangian, which has the same characters",
    "FM GTL",
)
GRADED_MODEL = _deduction(
    "graded-model",
    "the graded model confirms the dominant monomials, in exact arithmetic; that it has the "
    "dimensions of the module itself is argued in this project's manual",
    "FM Her4",
)
_theorem(  # no answer has this ground, but a pickle may
    "construction-disagrees",
    "a module that was built from the defining relations does NOT have the character that the "
    "Kazhdan-Lusztig algorithm gives it. That is a bug, or a counterexample to a conjecture, so "
    "please report the input. Results follow the construction, except those with t in them",
)

# Why a simple module of a twisted type is its parent's, folded.

FOLDED_KR = _theorem(
    "folding-kr",
    "a twisted Kirillov-Reshetikhin character is the folded untwisted one, and folding is an "
    "isomorphism of Grothendieck rings",
    "Her2",
)
FOLDED_CLASSICAL = _theorem(
    "folding-classical",
    "in types A_N^(2) and D_N^(2) every simple character is the folded untwisted one",
    "FQ",
)
FOLDED_REACHABLE = _deduction(
    "folding-reachable",
    "a module with a reachable parent has the folded character, since folding keeps the "
    "Kirillov-Reshetikhin modules and the exchange relations, and twisted cluster monomials are "
    "simple too",
    "Her2 KKOP",
)
FOLDING_CONJECTURE = _conjecture(
    "folding-exceptional",
    "in types E6^(2) and D4^(3), folding is not known to give the character of every simple "
    "module; a proof is announced, whose statement we have not seen",
    "Her2 NW",
)

# Why a module is simple, real or prime, or is not.

CLUSTER_MONOMIALS = _theorem(
    "cluster-monomials",
    "cluster monomials are real simple modules, and cluster variables are prime",
    "KKOP",
)
KRONECKER = _deduction(
    "kronecker",
    "a module on the imaginary ray of a Kronecker quiver is not real; this follows from Qin's "
    "common triangular bases and freezing operators, and is not a quoted theorem",
    "Qin2 BZ",
)
D_OF_REACHABLE = _theorem(
    "d-both-reachable",
    "the invariant d of two reachable modules is a pairing of a g-vector with an f-vector, and it "
    "is 0 exactly if their product is simple",
    "Cao",
)
D_OF_ONE_REACHABLE = _deduction(
    "d-one-reachable",
    "the invariant d is taken as the pairing of a g-vector with an f-vector, which is a quoted "
    "theorem only where both modules are reachable",
    "Cao",
)
LAMBDA = _theorem(
    "lambda",
    "the invariants Lambda and Lambda^infinity are alternating sums of the invariant d over the "
    "duals of one module, and the second is additive in the highest monomials",
    "KKOP1",
)
APART = _theorem(
    "apart", "modules whose characters share no variable have a simple tensor product", "FM"
)
PAIRWISE = _theorem(
    "pairwise", "a tensor product of simple modules is simple if each pair of them is", "Her3"
)

# What the smallest seed says of a module that is not reachable.

COMPONENTS = _deduction(
    "components",
    "in any seed, a simple module is a product of variables and of one module for each component "
    "of the quiver on its support; this follows from Qin's freezing operators",
    "Qin2",
)
KRONECKER_COMPONENT = _deduction(
    "kronecker-component",
    "the module of a Kronecker component is prime, and has a Chebyshev polynomial; this follows "
    "from Qin's common triangular bases",
    "Qin2 BZ",
)
TWO_FACTORS = _deduction(
    "two-factors",
    "where the f-vector of a simple module is 1, its product with the variable of that vertex has "
    "exactly two composition factors; this follows from Qin's common triangular bases",
    "Qin2",
)
SIGNS = _deduction(
    "signs",
    "the factors of a simple tensor product have g-vectors of the same signs in every seed; this "
    "follows from Qin's common triangular bases",
    "Qin2",
)
WILD_COMPONENT = _conjecture(
    "wild-component",
    "the polynomial of a wild component is taken from the graded model, and that this model "
    "commutes with mutation is a conjecture of this project",
)

# Where an R-matrix has its poles, and what the head of a product is.

CYCLIC = _theorem(
    "cyclic",
    "a product whose spectral parameters never increase is generated by its highest vector, and "
    "its R-matrices have no pole",
    "Kas",
)
POLE_BY_MUTATION = _deduction(
    "pole-by-mutation",
    "the order of a pole is read from the g-vectors along the mutations that reach one of the two "
    "modules; this is announced for two reachable modules, in a statement that we have not seen",
    "CFM",
)
HEAD_BY_MUTATION = _deduction(
    "head-by-mutation",
    "in a seed that holds one factor, the g-vector of the head is the sum of the two g-vectors; "
    "this is carried over from quiver Hecke algebras",
    "KK",
)
NORMAL_SEQUENCE = _deduction(
    "normal-sequence",
    "the factors form a normal sequence, whose head can be taken one factor at a time; this is "
    "carried over from quiver Hecke algebras",
    "KK",
)
HEADS_APART = _deduction(
    "heads-apart",
    "if the characters of two products share no variable, the head of their product is the product "
    "of their heads; this is argued in this project's manual",
)
FOLDED_POLES = _deduction(
    "folding-poles",
    "twisted modules are taken to have the poles and the heads of their parents, since both types "
    "have the same seeds",
    "KKOP",
)
R_MATRIX = _theorem(
    "r-matrix",
    "the R-matrix was computed from the matrices of the two modules, in exact arithmetic",
)
MAPS = _theorem(
    "homomorphisms",
    "the maps between the product and each of its composition factors were computed from their "
    "matrices, in exact arithmetic",
)
MAPS_AT_A_VALUE = _deduction(
    "homomorphisms-at-a-value",
    "the maps between the product and each of its composition factors were counted at one rational "
    "q, in exact arithmetic; at a generic q there can only be fewer, but a summand stays if it is "
    "the only one, or if taking the factors two at a time finds it again",
)
GENERIC_VALUE = _conjecture(
    "generic-value",
    "the head is taken to be the same at one rational q as at a generic q; some of its summands "
    "were found only at that value",
)
LEADING_TERM = _theorem(
    "leading-term",
    "if one factor is real, the image of the leading term of the R-matrix is the head",
    "KKKO",
)

# The formulas that give a dimension or a decomposition without listing monomials.

Q_SYSTEM = _theorem(
    "q-system", "the restrictions of Kirillov-Reshetikhin modules solve the Q-system", "Nak2 Her5"
)
FERMIONIC = _theorem(
    "fermionic",
    "the fermionic formula decomposes products of Kirillov-Reshetikhin modules",
    "Nak2 Her5 DFK",
)
EXCHANGE = _theorem(
    "exchange",
    "a reachable module is a product of the modules of a seed, and these obey the exchange "
    "relations",
    "HL KKOP",
)

# Where the series of an infinite module comes from.

SHIFTED_MODULES = _theorem(
    "shifted-modules",
    "each Laurent monomial in the Psi names one simple module of a shifted quantum affine "
    "algebra, and these modules have a fusion product",
    "Her6",
)
GRADED_SERIES = _deduction(
    "graded-series",
    "the series is that of the graded model, in exact arithmetic; the argument for that model in "
    "this project's manual needs neither a finite module nor a finite type",
)
LONG_STRING = _deduction(
    "long-string",
    "to a given depth, a negative prefundamental module has the normalised series of a long "
    "Kirillov-Reshetikhin module, since their graded models agree that far; a product of such "
    "modules is simple, since their long strings lie in one seed",
)

# What can be done with an expression.

SCREENING = _theorem(
    "screening",
    "the combinations of q-characters are the expressions that every screening operator kills, "
    "and these are the combinations of i-expansions at every node",
    "FR FM Her2",
)
RESTRICTION = _theorem(
    "restriction",
    "the q-character of a module is a sum of the characters L_J(m) of any set of nodes J, and "
    "their coefficients are the multiplicities in its restriction to the subalgebra",
    "FM",
)
EXTREMAL = _theorem(
    "extremal",
    "the braid group takes the highest monomial of a module to its monomial of each extremal "
    "weight",
    "Cha",
)
QUANTUM_RING = _theorem(
    "quantum-ring",
    "a product of simple (q,t)-characters is a sum of simple ones, with positive coefficients",
    "Nak FHOO2",
)
FOLDED_NODES = _deduction(
    "folding-nodes",
    "a node of a twisted type is taken to act as its orbit does in the parent, so that its "
    "subdiagrams and its braid operators are those of the parent, folded",
    "Her2",
)
MINIMAL_SPACING = _deduction(
    "minimal-spacing",
    "the distances between the strings of a minimal affinization were found by trying every "
    "placing for small weights, and have no proof here",
)

# What the Bethe ansatz gives.

BAXTER = _theorem(
    "baxter-relations",
    "in an untwisted type, with the twist a variable, every eigenvalue of a transfer matrix is the "
    "q-character with a ratio of Baxter's polynomials for each Y",
    "FH",
)
BETHE_VECTORS = _theorem(
    "bethe-vectors",
    "in type A, a solution of the Bethe equations with distinct roots gives an eigenvector, unless "
    "its Bethe vector is 0",
    "FKPR",
)
BETHE_ANSATZ = _conjecture(
    "bethe-ansatz",
    "outside untwisted type A, we know no proof that a solution of the Bethe equations with "
    "distinct roots gives an eigenvalue by the formula, even for a generic twist",
    "FR",
)
ENERGY = _deduction(
    "energy",
    "the energy is the logarithmic derivative of the first term of the eigenvalue, since on two "
    "real sites or more the other terms have a double zero at u = 1",
)

# How a warning names each conjecture.
_REMEDY = '; dominant_monomials(method="construction") proves the character of a module, given time'
OPEN_PROBLEMS = {
    HERNANDEZ_CONJECTURE: "Hernandez's conjecture, which is open in types F4 and G2" + _REMEDY,
    FOLDING_CONJECTURE: "the conjecture that folding keeps modules of E6^(2) and D4^(3) simple"
    + _REMEDY,
    GENERIC_VALUE: "the conjecture that a rational q gives the same maps as a generic one, which "
    "could only have fewer; homomorphisms of representation() settles that, given time",
    BETHE_ANSATZ: "the conjecture that the Bethe ansatz holds outside type A; compare it with the "
    "matrix of a short chain",
    WILD_COMPONENT: "this project's conjecture that the graded model commutes with mutation; "
    "method='auto' does without it, given time",
}
