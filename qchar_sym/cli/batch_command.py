"""``qchar batch TYPE INPUT``."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from contextvars import copy_context
from importlib import import_module

from qchar_sym.batch.dispatch import WORDING
from qchar_sym.batch.formats import FORMATS
from qchar_sym.batch.report import METHODS, SURVEY_FIELDS, names_in
from qchar_sym.batch.running import MAX_BATCH_TERMS, run_batch
from qchar_sym.cli.options import Parser, algebra_of, with_flags
from qchar_sym.errors import QCharError, warnings_sent_to
from qchar_sym.resources.progress import remark

_EXAMPLES = """\
examples:
  qchar batch D4 monomials.txt -o survey.jsonl
  qchar batch A2 tableaux.txt --notation tableau --fields real,prime
  qchar batch C3 sheet.csv --column module --format csv -o survey.csv"""


def parser() -> Parser:
    result = Parser(
        "qchar batch",
        "Survey the modules in a list or a CSV table, and write one record for each.\n"
        "A bad line gives an error record, and the rest go on. Run the same command\n"
        "again to resume, or to get what is missing.",
        _EXAMPLES,
    )
    add = result.add_argument
    add("input", metavar="INPUT", nargs="?", default="-", help="a file; default: standard input")
    add("-o", "--output", metavar="FILE", default="-", help="write here, and resume if it exists")
    add(
        "--fields",
        action="extend",
        type=names_in,
        metavar="NAMES",
        help=f"some of {', '.join(SURVEY_FIELDS)}, joined by commas; default: the first four",
    )
    add(
        "--method",
        choices=METHODS,
        default="auto",
        help="cluster is quickest for large imaginary modules, but may rest on a conjecture",
    )
    add("--column", metavar="NAME", help="the heading or the number of the column of modules")
    add("--encoding", metavar="NAME", help="the code page of an input that is not Unicode")
    add("--format", choices=FORMATS, default="jsonl", help="of the output; default: jsonl")
    add("--strict", action="store_true", help="exit with the status 1 if any line is an error")
    add(
        "--max-terms",
        type=int,
        metavar="N",
        default=MAX_BATCH_TERMS,
        help="the most monomials to count for a module; 0 for no limit; default: %(default)s",
    )
    add("--time-limit", type=float, metavar="SECONDS", help="for one line; default: no limit")
    where = result.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="default: one for each core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask scheduler")
    return result


def run(arguments: list[str]) -> int:
    options = parser().parse_intermixed_args(arguments)
    algebra = algebra_of(options)
    # A survey can run for days, so its warnings cannot wait for its end.
    at_once = warnings_sent_to(lambda message: remark(f"warning: {with_flags(message)}"))
    with at_once, _cluster(options.scheduler) as executor:
        context = copy_context()
        context.run(WORDING.set, with_flags)
        result = context.run(
            run_batch,
            algebra,
            options.input,
            options.output,
            executor=executor,
            workers=options.workers,
            max_terms=options.max_terms or None,
            fields=options.fields,
            notation=options.notation,
            column=options.column,
            encoding=options.encoding,
            format=options.format,
            time_limit=options.time_limit,
            method=options.method,
        )
    advice = "; mend those lines or raise the limits, and run this again" if result.errors else ""
    remark("{} records, {} of them errors, {} from before".format(*result) + advice)
    return int(options.strict and result.errors > 0)


@contextmanager
def _cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise QCharError(
            "--scheduler needs Dask; install qchar_sym with the extra 'dask'"
        ) from None
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise QCharError(f"cannot reach the Dask scheduler: {error}") from None
    try:
        yield client.get_executor(pure=False)
    finally:
        with suppress(OSError):  # a scheduler that has gone takes no farewell
            client.close(timeout=5)
