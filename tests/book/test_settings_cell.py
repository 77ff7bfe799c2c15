"""What a reader types in a notebook's settings cell."""

import subprocess
import sys
from types import SimpleNamespace
from unittest.mock import patch

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import sepq
from sepq.book import Book, notebook_settings

SETTINGS = "params_file = None\noverrides = {}\nout_dir = None\nproduct = None\n"


@pytest.fixture
def plant_after():
    """The book's plant, once these cells have run."""

    def plant_after(*cells, **options):
        namespace = {"In": ["", *cells]}
        for cell in cells:
            exec(cell, namespace)
        with patch.object(notebook_settings, "get_ipython", lambda: SimpleNamespace(user_ns=namespace)):
            return Book(namespace["params_file"], namespace["overrides"], None, **options).plant

    return plant_after


@pytest.mark.parametrize(
    ("cells", "changes"),
    [
        ([SETTINGS + "K = 100000"], {"K": 100_000}),
        ([SETTINGS + "K: float = 2 * 50_000\ntheta = '10%'"], {"K": 100_000, "theta": 0.1}),
        ([SETTINGS + "K, h = 100000, 2"], {"K": 100_000, "h": 2}),
        ([SETTINGS + "overrides['K'] = 100000"], {"K": 100_000}),
        ([SETTINGS + "overrides = '{\"K\": 1e5}'"], {"K": 100_000}),
        ([SETTINGS + "K = 100000", "K = 7"], {"K": 100_000}),
        ([SETTINGS + "K = 7", "# Parameters\nK = 100000\n"], {"K": 100_000}),
        ([SETTINGS + "K = 100000", SETTINGS], {}),
        ([SETTINGS + "K = 7\nh = 2", "# Parameters\noverrides = {'K': 100000}\n"], {"K": 100_000, "h": 2}),
        ([SETTINGS + "overrides = {'set-up cost': 7}", "# Parameters\nK = 100000\n"], {"K": 100_000}),
        ([SETTINGS + "K = 100000", "# Parameters\n" + SETTINGS], {"K": 100_000}),
        (["# Parameters\n" + SETTINGS + "K = 7", "# Parameters\n" + SETTINGS], {}),
        ([SETTINGS + "K = 7  # dear", "# Parameters\n" + SETTINGS + "h = 2  # dear"], {"h": 2}),
        ([SETTINGS, "# Parameters\nK = 7", "# Parameters"], {}),
        ([SETTINGS + "name = 'trial'\nfolder = 'mine'", "params_file = None\nn = 50"], {}),
    ],
)
def test_an_input_in_the_settings_cell_changes_the_plant(plant_after, p, cells, changes):
    assert plant_after(*cells) == p.replace(**changes)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("thetta = 0.1", "did you mean theta"),
        ("K = 100,000", "a comma makes K several numbers"),
        ("overrides = 'K'", "such as"),
    ],
)
def test_a_slip_is_refused(plant_after, line, advice):
    with pytest.raises(sepq.ParameterError, match=advice):
        plant_after(SETTINGS + line)


@pytest.mark.parametrize("name", ["zeta", "N", "price"])
def test_only_an_exact_name_sets_the_plant_and_another_number_is_named(plant_after, p, name):
    with pytest.warns(UserWarning, match=f"{name} is no parameter"):
        assert plant_after(SETTINGS + f"{name} = 80") == p


OWN = {"G": 10_000, "xi": 0.3}


@pytest.mark.parametrize(
    "cells",
    [
        [SETTINGS + "G = 5000"],
        [SETTINGS + "overrides = {'G': 5000}"],
        [SETTINGS + "G = 1", "# Parameters\noverrides = '{\"G\": 5e3}'"],
        [SETTINGS, "# Parameters\nG = 5000"],
    ],
)
def test_a_parameter_of_ones_own_is_given_like_any_other(plant_after, p, cells):
    assert plant_after(*cells, own=OWN) == p.add(G=5000, xi=0.3)


def test_an_injected_name_that_the_notebook_does_not_know_fails_the_run(plant_after):
    with pytest.raises(sepq.ParameterError, match="unknown parameter 'xi'.*own="):
        plant_after(SETTINGS, "# Parameters\nxi = 0.6")
    assert plant_after(SETTINGS + "rounds = 'few'", "# Parameters\nrounds = 6") == sepq.example()
    with pytest.raises(sepq.ParameterError, match="G = 'lots', but"):
        plant_after(SETTINGS, "# Parameters\nG = 'lots'", own=OWN)


@pytest.mark.parametrize("theta", [0.1, "10%"], ids=["plain", "read by the planner"])
def test_parameters_of_ones_own_are_recorded_and_read_back(theta, tmp_path, p):
    own = OWN | {"c": 1e-7}
    book = Book(None, {"theta": theta, "xi": 0.6, "carbon_tax": 0}, str(tmp_path), own=own)
    again = Book(str(tmp_path / "plant_used.yaml"), {}, None, own=dict.fromkeys(own, 0))
    assert again.plant == book.plant == p.replace(theta=0.1, carbon_tax=0).add(**own | {"xi": 0.6})


@pytest.mark.slow
def test_a_line_in_the_settings_cell_counts_under_nbval(tmp_path):
    check = "from sepq.book import Book\nassert Book(params_file, overrides, out_dir).plant.theta == 0.1"
    cells = [new_code_cell(SETTINGS + "theta = 0.1"), new_code_cell(check)]
    nbformat.write(new_notebook(cells=cells), tmp_path / "mine.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "mine.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True)


@pytest.mark.parametrize("overrides", [{}, {"theta": 1 / 3 - 0.3, "K": 1e22, "wear": 1e-9}, {"theta": "10%"}])
def test_a_run_records_its_plant_as_a_file_that_reads_back(overrides, tmp_path):
    book, record = Book(None, overrides, str(tmp_path)), tmp_path / "plant_used.yaml"
    assert Book(str(record), {}, None).plant == sepq.load(record) == book.plant


def test_a_product_that_papermill_made_a_number_must_fit_one_name(save):
    path = str(save("name,D,K,h\n1.1,900,50,2\n1.10,400,50,2\n007,100,50,2\n0,200,50,2\n"))
    for number, name in ((1.10, "1.10"), (7, "007")):
        with pytest.raises(sepq.ParameterError, match=f"-r product {name}"):
            Book(path, {}, None, number)
    assert [Book(path, {}, None, given).plant.D for given in ("1.10", "007", 0)] == [400, 100, 200]


def test_a_question_on_the_settings_alone_is_answered_by_a_setting(plant_after):
    cell = SETTINGS + "t_m = '3 hours'\ntime_unit = 'year'\n"
    with pytest.raises(sepq.ParameterError, match="hours_per_year=2000") as refusal:
        plant_after(cell)
    assert "notebook 20" not in str(refusal.value) and "--" not in str(refusal.value).partition("\n")[2]
    assert plant_after(cell + "hours_per_year=2000").t_m == 3 / 2000
