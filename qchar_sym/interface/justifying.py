"""How `justify` learns what a method rests on: the method names its question, by `asks`."""

from collections.abc import Callable, Mapping
from functools import partial
from inspect import signature
from typing import Any, NamedTuple, TypeVar

from qchar_sym.engine.routes.question import noted_grounds
from qchar_sym.errors import QCharError, collected_warnings, excerpt
from qchar_sym.grounds import Ground, Justification
from qchar_sym.limits import MAX_TERMS
from qchar_sym.mixins.guesses import nearest
from qchar_sym.mixins.renaming import with_new_names

Method = TypeVar("Method", bound=Callable[..., Any])


class Call(NamedTuple):
    """The name of a method, and the arguments that `justify` was given for it."""

    name: str
    arguments: Mapping[str, Any]
    run: Callable[[], object]  # the method with these

    @property
    def method(self) -> Any:
        return self.arguments.get("method", "auto")

    @property
    def max_terms(self) -> Any:
        return self.arguments.get("max_terms", MAX_TERMS)


def of_itself(question: Any, owner: Any, call: Call) -> Any:
    """Justify a question that is asked of the owner of the method, as it stands."""
    return owner._framed.justify(question, call.method, call.max_terms)


def to_its_depth(question: Any, owner: Any, call: Call) -> Any:
    """Justify a question, or with a depth, that of the terms down to it."""
    return owner._framed.justify_to(call.arguments.get("depth"), question, call)


def asks(question: Any, why: Callable[..., Any] = of_itself) -> Callable[[Method], Method]:
    """Mark a method with its entry in the table of routes, and with how to justify that."""

    def marked(method: Method) -> Method:
        vars(method)["why"] = partial(why, question)
        return method

    return marked


def rests_on(*grounds: Ground) -> Callable[[Method], Method]:
    """Mark a method of an algebra. It rests on these grounds, and on each answer that it uses."""
    return asks(grounds, _by_running)


def _by_running(own: tuple[Ground, ...], owner: Any, call: Call) -> Justification:
    try:
        signature(call.run).bind()
    except TypeError as error:
        raise QCharError(f"justify takes the arguments of {call.name}: {error}") from None
    with noted_grounds() as used, collected_warnings():
        call.run()
    return Justification([*own, *used], "A module's own justify says which method gives a theorem.")


class Justifiable:
    """An object whose methods are marked by `asks`."""

    def justify(self, question: str, *arguments: Any, **options: Any) -> Justification:
        """Return what the answer of one method rests on.

        The grounds belong to the route that answers, so the answer is computed if it is not yet
        known. A module builds no terms of a character and no matrices for this, whereas an algebra
        runs its method in full. No warning is issued.

        Parameters
        ----------
        question : str
            The name of the method, such as ``"is_real"``.
        arguments, options : optional
            Its arguments, such as the other module of ``"d_invariant"``, or a ``method``. Without
            a depth, the grounds of an infinite series cover every depth.

        Returns
        -------
        Justification
            Text whose ``status`` is ``"theorem"``, ``"deduction"`` or ``"conjecture"``.

        Raises
        ------
        QCharError
            If there is no such method, if it only rewrites the highest monomial as ``dual`` does,
            or if it has no answer.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("D4").simple_module("2_0 2_4")
        >>> V.justify("is_real")
        deduction: a module on the imaginary ray of a Kronecker quiver is not real; ...
        theorem: the Kazhdan-Lusztig algorithm is proved in types A, D and E [H. Nakajima, ...]
        With method="character" the answer is a theorem.
        >>> V.justify("is_real", "character").status
        'theorem'
        >>> V.spin_chain(2).justify("bethe_equations").status
        'conjecture'
        >>> QuantumAffineAlgebra("B2").justify("minimal_affinization", (1, 1)).status
        'deduction'
        """
        kind = type(self)
        names = tuple(name for name in dir(kind) if hasattr(getattr(kind, name), "why"))
        if not isinstance(question, str) or question not in names:
            # An attribute such as `dual` is spelt rightly, and only computes nothing.
            is_misspelt = isinstance(question, str) and question not in dir(self)
            near = " or ".join(map(repr, nearest(question, names))) if is_misspelt else ""
            advice = f"try {near}" if near else f"here these are {', '.join(map(repr, names))}"
            raise QCharError(
                "justify takes the name of a method that computes something, and "
                f"{excerpt(question)} is none; {advice}"
            )
        method = getattr(self, question)
        try:
            options = with_new_names(method, options)
            given = signature(method).bind_partial(*arguments, **options).arguments
        except TypeError as error:
            raise QCharError(f"justify takes the arguments of {question}: {error}") from None
        run = partial(method, *arguments, **options)
        found: Justification = method.why(self, Call(question, given, run))
        return found
