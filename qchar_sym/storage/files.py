"""Write and read saved characters."""

import gzip
import io
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO, Any

import sympy

from qchar_sym.algebra import QuantumAffineAlgebra
from qchar_sym.engine.laurent import Coefficient, whole_and_half
from qchar_sym.engine.monomial import Monomial, highest_first
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.coverage import is_covered
from qchar_sym.engine.routes.question import Answer
from qchar_sym.errors import ConjectureWarning, QCharError, excerpt, warn_at_caller
from qchar_sym.grounds.catalogue import FOLDING_CONJECTURE, HERNANDEZ_CONJECTURE
from qchar_sym.limits import MAX_TERMS
from qchar_sym.modules import RingElement
from qchar_sym.reading.arguments import read_deformed
from qchar_sym.storage.format import Header, read_lines, write_lines
from qchar_sym.storage.user_files import PathLike, as_path, replacement, text_lines
from qchar_sym.symbolic.folding import frame_for

_MAX_LINE = 10_000_000


def save(path: PathLike, U: QuantumAffineAlgebra, expr: Any) -> None:
    """Save a character to a text file, which appears whole or not at all.

    Parameters
    ----------
    path : path
        The file to write. It is compressed if its name ends in ``.gz``.
    U : QuantumAffineAlgebra
        The algebra that the character belongs to.
    expr : sympy.Expr, str or module
        An expression in the Y and t, which is multiplied out; or a module, whose q-character is
        written term by term, at any size.

    Raises
    ------
    QCharError
        If `expr` does not belong to `U` or has ``sqrt(t)``, or if the file cannot be written. An
        older file stays.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("E6")
    >>> save("adjoint.qchar.gz", U, U.fundamental_module(2))
    """
    if not isinstance(U, QuantumAffineAlgebra):
        raise QCharError(
            f"save takes a path, an algebra and an expression; {excerpt(U)} is no algebra"
        )
    if isinstance(expr, RingElement):
        if expr._framed.ring.affine != U._ring.affine:
            raise QCharError(f"{expr!r} is not a module of {U!r}; pass its own algebra")
        save_terms(path, expr, expr._framed.warned_character().terms())
        return
    frame = frame_for(U._ring.affine)
    with U._ring.engine.budget():
        terms = highest_first(U._ring.cartan, read_deformed(U._ring.affine, frame, expr))
        for monomial, coefficient in terms.items():
            terms[monomial], half = whole_and_half(coefficient)
            if half:
                raise QCharError(
                    "a character file has only whole powers of t, and the expression has "
                    "sqrt(t); multiply it by sqrt(t), or pickle it"
                )
    _write(path, write_lines(Header(U._ring.affine, frame, False), terms.items()))


def save_terms(
    path: PathLike, module: RingElement, terms: Iterable[tuple[Monomial, Coefficient]]
) -> None:
    """Save some stream of a module's terms."""
    framed = module._framed
    header = Header(
        framed.ring.affine, framed.frame, bool(framed.answer(table.CHARACTER).conjectures)
    )
    _write(path, write_lines(header, terms))


def load(
    path: PathLike, *, max_terms: int | None = MAX_TERMS
) -> tuple[QuantumAffineAlgebra, sympy.Expr]:
    """Load a character that `save` wrote. No code in the file is run.

    Parameters
    ----------
    path : path
        The file to read.
    max_terms : int or None
        The most terms to build, or None for no limit.

    Returns
    -------
    tuple
        The algebra, and the character as a SymPy expression.

    Raises
    ------
    QCharError
        If the file is unreadable, cut short, corrupt or from a newer release.
    TooLargeError
        If there are more than `max_terms` terms.

    Examples
    --------
    >>> save("doublet.qchar", QuantumAffineAlgebra("A1"), "1_0 + 1_2^-1")
    >>> load("doublet.qchar")
    (QuantumAffineAlgebra('A1'), Y_1(1) + 1/Y_1(q**2))
    """
    file = as_path(path)
    try:
        with file.open("rb") as raw:
            stream: Any = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
            header, terms = read_lines(_short_lines(stream), max_terms)
    except QCharError as error:
        raise type(error)(f"cannot load {str(file)!r}: {error}") from None
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise QCharError(f"cannot load {str(file)!r}: it is corrupt or cut: {error}") from None
    except OSError as error:
        raise QCharError(f"cannot load {str(file)!r}: {error.strerror}") from None
    algebra, subject = QuantumAffineAlgebra(header.affine), f"the character in {str(file)!r}"
    if header.conjectural and is_covered(algebra._ring):  # the file does not say which it was
        warn_at_caller(f"{subject} rests on a conjecture of this project", ConjectureWarning)
    elif header.conjectural:
        ground = HERNANDEZ_CONJECTURE if header.affine.order == 1 else FOLDING_CONJECTURE
        Answer(None, (ground,)).warn_and_get(subject)
    return algebra, header.frame.expression(terms.items())


def _short_lines(stream: IO[bytes]) -> Iterator[str]:
    """An editor may have changed the encoding, the line ends or the blank lines."""
    for line in text_lines(stream, _MAX_LINE):
        if stripped := line.strip():
            yield stripped


def _write(path: PathLike, lines: Iterable[str]) -> None:
    named = as_path(path)
    try:
        with replacement(named) as raw, ExitStack() as stack:
            sink: Any = raw
            if named.suffix.lower() == ".gz":
                packer = gzip.GzipFile("", "wb", compresslevel=6, fileobj=raw, mtime=0)
                sink = stack.enter_context(io.BufferedWriter(packer))
            sink.writelines(f"{line}\n".encode() for line in lines)
    except OSError as error:
        raise QCharError(f"cannot save to {str(named)!r}: {error.strerror}") from None
