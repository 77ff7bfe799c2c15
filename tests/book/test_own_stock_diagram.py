"""A stock diagram shows a model of one's own only if the path is that model's."""

import pytest

import sepq
from sepq.book import plot
from sepq.maths import balanced, paper


def drawn(p, model):
    ax = plot.stock_diagram(p, 2, model, x=4).axes[0]
    return ax.get_title("left"), ax.lines[0].get_xydata().tolist()


def test_a_function_that_keeps_a_known_path_is_drawn_under_its_name(p):
    def no_emission(p, case, x):
        return balanced.cycle(p, case, x)._replace(emitting=0)

    title, path = drawn(p, no_emission)
    assert "no_emission model" in title and "<function" not in title and path == drawn(p, "balanced")[1]
    assert drawn(p, paper.cycle)[1] == drawn(p, "paper")[1] != path


def test_a_function_with_another_path_is_refused(p):
    def halved(p, case, x):
        c = balanced.cycle(p, case, x)
        return c._replace(area=c.area / 2)

    with pytest.raises(sepq.ParameterError, match="halved changes the stock path"):
        drawn(p, halved)
