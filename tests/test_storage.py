import gzip
import json
import os
import sys

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, load, q, save, t
from qchar_sym.storage import files
from qchar_sym.storage.user_files import replacement
from tests.helpers.support import COUNTEREXAMPLE, DATA, IMAGINARY_G2, digest, warns_of_conjecture

A1, A2, C3 = map(QuantumAffineAlgebra, ["A1", "A2", "C3"])
a = sympy.Symbol("a", positive=True)


def test_version_1_opens_for_good():
    U, expression = load(DATA / "version-1.qchar")
    assert U.root_system.cartan_matrix.tolist() == [[2, -1], [-3, 2]]
    root = sympy.exp(2 * sympy.pi * sympy.I / 3)
    assert expression == (
        Y(1, q**4) * Y(2, a / q) ** 2 + t * Y(1, -1) / Y(2, root * q) - 3 / t + 2**70
    )


@pytest.mark.parametrize("name", ["chi.qchar", "chi.qchar.gz"])
def test_a_module_streams_to_a_file(tmp_path, name):
    save(tmp_path / name, C3, C3.simple_module(COUNTEREXAMPLE))
    U, chi = load(tmp_path / name)
    assert (U, U.dimension(chi), digest(chi)) == (C3, 896, digest(C3.q_character(COUNTEREXAMPLE)))
    assert (tmp_path / name).read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    "expression",
    [
        sympy.S.Zero,
        sympy.S.One,
        A2.simple_module(Y(1, a) ** 2 * Y(2, -q)).qt_character(),
        A2.q_character(Y(1, sympy.Symbol("q", positive=True) ** 2)),
        Y(1, sympy.Symbol("\u03be \"\n__import__('os')") * q) * sympy.Symbol("t", real=True),
        Y(1, (a + sympy.sqrt(2) / 3) * q) + Y(2, sympy.log(2) * sympy.I),
        sympy.Integer(10) ** 5000 * Y(1, q**10**12),
    ],
    ids=range(7),
)
def test_round_trip(tmp_path, expression):
    save(tmp_path / "saved", A2, expression)
    assert load(tmp_path / "saved") == (A2, expression)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["saved", "saved.gz"])
def test_no_cut_or_changed_byte_goes_unnoticed(tmp_path, name):
    path, chi = tmp_path / name, A1.q_character("1_0^2")
    save(path, A1, chi)
    whole = path.read_bytes()
    damaged = [whole[:size] for size in range(len(whole.rstrip(b"\n")))]
    damaged += [whole[:k] + bytes([whole[k] ^ 1]) + whole[k + 1 :] for k in range(len(whole))]
    opened = 0
    for data in damaged:
        path.write_bytes(data)
        try:
            assert load(path) == (A1, chi)
            opened += 1
        except QCharError:
            pass
    assert opened <= 10  # gzip's own header, its padding, and the last line end


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_that_an_editor_has_saved_again(tmp_path, encoding):
    text = (DATA / "version-1.qchar").read_text()
    (tmp_path / "copy").write_bytes((text + "\n").replace("\n", "\r\n").encode(encoding))
    assert load(tmp_path / "copy") == load(DATA / "version-1.qchar")


def test_unreadable_files(tmp_path):
    text = (DATA / "version-1.qchar").read_text()
    first, header, *rest = text.splitlines()
    code = {**json.loads(header), "classes": [["eval", "1/0"]]}
    for contents, cause in [
        (text.replace("character 1", "character 2"), "version 2.*newer"),
        ("Y_1(q)", "not a saved character"),
        (text + text, "corrupt"),
        ("\n".join([first, header, *rest[1:]]), "corrupt"),
        ("\n".join([first, json.dumps(code), *rest]), "not a spectral parameter"),
        ("\n".join([first, "[" * 100_000]), "header is corrupt"),
    ]:
        (tmp_path / "bad.gz").write_bytes(gzip.compress(contents.encode()))
        with pytest.raises(QCharError, match=cause):
            load(tmp_path / "bad.gz")
    with pytest.raises(QCharError, match="No such file"):
        load(tmp_path / "absent")
    with pytest.raises(TooLargeError, match="max_terms"):
        load(DATA / "version-1.qchar", max_terms=2)


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "saved"
    save(path, A1, Y(1, q))
    for arguments, cause in [
        ((path, A1, Y(2, q)), "no node 2"),
        ((path, A1, A2.simple_module("1_0")), "its own algebra"),
        ((path, A1, Y(1, sympy.gamma(a))), "cannot hold"),
        ((path, Y(1, q), A1), "no algebra"),
        ((tmp_path, A1, 1), "not a regular file"),
        ((tmp_path / "absent" / "saved", A1, 1), "No such file"),
    ]:
        with pytest.raises(QCharError, match=cause):
            save(*arguments)

    def interrupted(*_):
        yield "qchar_sym character 1"
        raise KeyboardInterrupt

    monkeypatch.setattr(files, "write_lines", interrupted)
    with pytest.raises(KeyboardInterrupt):
        save(path, A1, 1)
    assert load(path) == (A1, Y(1, q))
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.usefixtures("unproved")
def test_a_file_remembers_the_conjecture(tmp_path):
    U = QuantumAffineAlgebra("G2")
    assert warns_of_conjecture(lambda: save(tmp_path / "saved", U, U.simple_module(IMAGINARY_G2)))
    assert warns_of_conjecture(lambda: load(tmp_path / "saved"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs the modes of POSIX")
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_draft_is_never_more_open_than_its_file(tmp_path, mode):
    (path := tmp_path / "saved").touch()
    usual = path.stat().st_mode
    path.chmod(mode)
    with replacement(path) as draft:
        assert os.fstat(draft.fileno()).st_mode & 0o777 & ~mode == 0
    with replacement(tmp_path / "new"):
        pass
    assert (path.stat().st_mode & 0o777, (tmp_path / "new").stat().st_mode) == (mode, usual)
