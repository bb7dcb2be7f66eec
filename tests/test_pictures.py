import shutil
import subprocess
import sys
from itertools import combinations

import matplotlib.pyplot as plt
import networkx
import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, latex, q
from tests.helpers.support import COUNTEREXAMPLE, mono

A1, A2, C2, C3 = map(QuantumAffineAlgebra, ["A1", "A2", "C2", "C3"])
ODD_NAME = sympy.Symbol(r"\oops{$ %")

PICTURES = {
    "figure 1": lambda ax: A2.frenkel_mukhin("1_2 2_-1").plot(ax, diagram=A2.diagram((2, 1))),
    "figure 2": lambda ax: C2.simple_module("2_-1 2_1").plot_weights(ax),
    "figure 3": lambda ax: C2.frenkel_mukhin("2_-1 2_1").plot(ax, diagram=C2.diagram((2, 2))),
    "figure 4": lambda ax: C3.frenkel_mukhin(COUNTEREXAMPLE).plot(
        ax, diagram=C3.diagram((3, 2, 1))
    ),
    "monomials": lambda ax: A2.simple_module("1_0^2 2_3").plot_graph(ax),
    "cut": lambda ax: C3.simple_module(COUNTEREXAMPLE).plot_graph(ax, depth=3),
    "layers": lambda ax: C3.simple_module(COUNTEREXAMPLE).plot_weights(ax),
    "roots beside": lambda ax: A2.simple_module("1_0 1_2 2_5").plot_weights(ax),
    "many layers": lambda ax: QuantumAffineAlgebra("E6").fundamental_module(2).plot_weights(ax),
    "twisted weights": lambda ax: QuantumAffineAlgebra("A4^(2)").kr_module(2, 2).plot_weights(ax),
    "twisted graph": lambda ax: QuantumAffineAlgebra("D4^(3)").kr_module(1, 1).plot_graph(ax),
    "shorthand": lambda ax: C3.simple_module(COUNTEREXAMPLE).plot_graph(
        ax, depth=3, labels="shorthand"
    ),
    "quiver": lambda ax: C3.seed(0, 6).mutate((2, 3)).plot(ax),
    "rank 1": lambda ax: A1.simple_module("1_0^3").plot_weights(ax),
    "trivial": lambda ax: A2.simple_module(1).plot_weights(ax),
    "odd name": lambda ax: A1.simple_module(Y(1, ODD_NAME)).plot_graph(ax),
}


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", PICTURES)
def test_no_label_overlaps_or_is_clipped(name):
    ax = PICTURES[name](None)
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) >= 3
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


@pytest.mark.slow
def test_given_axes_are_used():
    figure, axes = plt.subplots(1, 2)
    assert [PICTURES["figure 2"](axes[0]), PICTURES["figure 4"](axes[1])] == list(axes)
    assert plt.get_fignums() == [figure.number]
    numbers = sorted(text.get_text() for text in axes[0].texts if text.get_text().isdigit())
    assert numbers == [*"1111", *"22222222", "5"]
    assert {"missing", "fails here at node 2; expand at 2, 3"} <= {
        text.get_text() for text in axes[1].texts
    }


@pytest.mark.slow
def test_a_graph_too_large_to_read():
    V = QuantumAffineAlgebra("E8").fundamental_module(4)
    with pytest.raises(TooLargeError, match=r"to read; cut it with depth=(\d+)") as caught:
        V.plot_graph()
    assert len(V.graph(depth=int(str(caught.value).split("=")[1])).monomials) <= 100
    with pytest.raises(TooLargeError, match="depth"):
        C3.frenkel_mukhin(COUNTEREXAMPLE, trace_back=True).plot()


@pytest.mark.slow
def test_networkx():
    graph = C3.simple_module(COUNTEREXAMPLE).graph().to_networkx()
    assert len(graph) == 768
    assert networkx.is_weakly_connected(graph)
    assert {m for m, n in graph.in_degree if not n} == {mono(COUNTEREXAMPLE), mono("2_-1 2_1")}
    for source, target, label in list(graph.edges(data=True))[::20]:
        assert target == source / C3.A(label["node"], label["parameter"])


def test_the_flow_as_text():
    text = repr(C3.frenkel_mukhin(COUNTEREXAMPLE).graph(diagram=C3.diagram((3, 2, 1))))
    assert "2_-1 2_1 = [1 1 1 / 2 2 / 1\u0305], missing" in text
    assert "to expand at 2, 3, fails here" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.slow
def test_latex_and_tikz_compile(tmp_path):
    parts = [
        C3.frenkel_mukhin(COUNTEREXAMPLE).graph(diagram=C3.diagram((3, 2, 1))).to_tikz(),
        A2.simple_module(Y(1, ODD_NAME) * Y(2, q)).graph().to_tikz(),
        *(
            f"${latex(x)}$"
            for x in (C3, C3.t_system(2, 2), C3.diagram((2, 2), (1,)), A2.q_character("1_0"))
        ),
    ]
    preamble = r"\documentclass{article}\usepackage{amsmath,tikz}\begin{document}"
    (tmp_path / "page.tex").write_text("\n\n".join([preamble, *parts, r"\end{document}"]))
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "page.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == 0


def test_tikz_holds_every_box_and_arrow():
    text = A2.simple_module("1_2 2_-1").graph().to_tikz()
    assert (text.count(r"\draw[->"), text.count("minimum width"), text.count("fill=dominant")) == (
        10,
        8,
        1,
    )


def test_the_missing_extra_is_named(monkeypatch):
    for name in [name for name in sys.modules if name.startswith(("matplotlib", "networkx"))]:
        monkeypatch.setitem(sys.modules, name, None)
    V = A2.simple_module("1_0")
    for action in (
        V.plot_weights,
        V.plot_graph,
        V.graph().to_networkx,
        A2.frenkel_mukhin("1_0").plot,
    ):
        with pytest.raises(QCharError, match="extra 'plot'"):
            action()


def test_layers_show_true_multiplicities():
    V = C3.simple_module(COUNTEREXAMPLE)
    numbers = [int(text.get_text()) for text in V.plot_weights().texts if text.get_text().isdigit()]
    assert sorted(numbers) == sorted(C3.weight_multiplicities(V.q_character()).values())
    assert (numbers[0], max(numbers)) == (1, 40)


@pytest.mark.slow
@pytest.mark.parametrize("labels", ["latex", "shorthand"])
def test_the_advised_depth_can_be_read(labels):
    V = C3.simple_module(COUNTEREXAMPLE)
    with pytest.raises(TooLargeError) as caught:
        V.plot_graph(labels=labels)
    depth = int(str(caught.value).split("=")[1])
    assert depth >= 2
    assert V.plot_graph(depth=depth, labels=labels).figure.get_figwidth() < 16


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.slow
def test_tikz_fits_an_article(tmp_path):
    graph = C2.frenkel_mukhin("2_-1 2_1").graph(diagram=C2.diagram((2, 2)))
    for options, fits in [({}, True), ({"page": None}, False)]:
        preamble = r"\documentclass{article}\usepackage{amsmath,tikz}\begin{document}\noindent"
        (tmp_path / "page.tex").write_text(preamble + graph.to_tikz(**options) + r"\end{document}")
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "page.tex"]
        subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
        log = (tmp_path / "page.log").read_bytes()
        assert (b"Overfull" not in log) == fits


def test_pictures_take_the_released_name_of_the_depth():
    U = QuantumAffineAlgebra("A2")
    for draw in (U.simple_module("1_0 2_3").plot_graph, U.frenkel_mukhin("1_0 2_3").plot):
        assert len(draw(max_depth=1).texts) == len(draw(depth=1).texts) < len(draw().texts)
