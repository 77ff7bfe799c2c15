import copy
import pickle
from dataclasses import FrozenInstanceError
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

import sepq
from sepq import ParameterError
from sepq.maths.notation import PARAMETERS, REQUIRED


@pytest.mark.parametrize("name", PARAMETERS)
@pytest.mark.parametrize(
    "bad", ["5", True, np.True_, None, nan, -inf, -1, 1j, [1, "a"], [1, True], {}, 10**400]
)
def test_no_parameter_takes_what_is_no_valid_number(p, name, bad):
    with pytest.raises(ParameterError, match=f"^{name} .*must be"):
        p.replace(**{name: bad})


@pytest.mark.parametrize("name", REQUIRED)
def test_a_required_parameter_must_be_there_and_finite(p, name):
    with pytest.raises(ParameterError, match=f"missing {name} "):
        sepq.Params(**{k: v for k, v in p.to_dict().items() if k != name})
    with pytest.raises(ParameterError, match=f"{name} = inf"):
        p.replace(**{name: inf})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"thetta": 0.1}, "unknown parameter 'thetta'; did you mean theta?"),
        ({"k_t": 1}, "did you mean K_T?"),
        ({"colour": 1}, "the names are P, D"),
        ({"theta": 7}, "theta = 7, but it must be a share in [0, 1) (for 7 %, write 0.07)"),
        ({"theta": 1}, "theta = 1, but it must be a share in [0, 1)"),
        ({"n": 2.5}, "n = 2.5, but it must be a whole number of at least 1"),
        ({"n": 0}, "n = 0, but"),
        ({"t_p": 0}, "t_p = 0, but it must be a number above 0"),
        ({"P": 6500}, "output cannot meet demand with P = 6500, D = 6000"),
        ({"P": 6000, "theta": 0, "t_m": 0}, "output cannot meet demand"),
        ({"h": 0, "C_ei": 0}, "h = 0 and C_ei = 0"),
        ({"theta_sd": 0.25}, "runs from 0 to 1.444, but the whole range must lie in [0, 1)"),
        ({"P": 7000, "theta_sd": 0.04}, "whose worst lot has a defect share of 0.1393"),
        ({"wear": 1.8, "P": 11_000}, "output cannot meet demand"),
        ({"P": 1e5, "wear": 3}, "a run would end at a defect share of 1.57"),
        ({"P": 1e5, "wear": 1.8, "theta_sd": 0.02}, "a run would end at a defect share of 1.005"),
        ({"theta": 0, "theta_sd": 0.01}, "a defect share whose mean is 0 cannot vary"),
        ({"rework_share": 1, "P_r": 500}, "rework is too slow with P_r = 500"),
        ({"K": [1, 2, -3, -4]}, "K = -3, but it must be a finite number of at least 0"),
        ({"K": [1, 2, -3, -4]}, "(first at position [2]; 2 of 4 values are bad)"),
        ({"P": [[12000], [6100]], "K": [1, 2, 3]}, "position [1, 0]; 3 of 6 values"),
        ({"K": [1, 2], "h": [1, 2, 3]}, "K (2,), h (3,)"),
        ({"K": [[1, 2], [3]]}, "K = [1, 2], but it must be"),
        ({"K": np.ma.masked_equal([1, 2], 2)}, "K = nan"),
        ({"K": pd.array([1, None], "Float64")}, "position [1]"),
    ],
)
def test_the_message_names_the_cause(p, changes, message):
    with pytest.raises(ParameterError) as refusal:
        p.replace(**changes)
    assert message in str(refusal.value)


@pytest.mark.parametrize(("name", "bad"), [("K", nan), ("n", 1.5), ("D", 11_999)])
def test_one_bad_value_is_found_deep_in_a_large_array(p, name, bad):
    values = np.full(50_000, getattr(p, name), float)
    values[49_999] = bad
    with pytest.raises(ParameterError, match=r"position \[49999\]; 1 of 50,000"):
        p.replace(**{name: values})


@pytest.mark.parametrize("name", [name for name in REQUIRED if name not in ("P", "D", "t_p", "n")])
@pytest.mark.parametrize("model", ["paper", "balanced"])
def test_zero_is_valid_for_t_m_theta_and_any_one_cost(p, name, model):
    for case in (1, 2):
        s = sepq.solve(p.replace(**{name: 0}), case, model, integer=False)
        assert min(s.Q, s.TCU, s.T_P, s.T_D) > 0


def test_params_are_frozen_even_against_the_callers_array(p):
    K = np.array([1.0, 2.0])
    plants = p.replace(K=K)
    K[0] = -1
    assert plants.K.tolist() == [1, 2]
    with pytest.raises(ValueError, match="read-only"):
        plants.K[0] = -1
    with pytest.raises(FrozenInstanceError):
        p.K = 1


def test_params_are_a_value(p):
    assert p == p.replace(n=5.0) == copy.deepcopy(p) == pickle.loads(pickle.dumps(p)) != p.replace(K=1)
    assert len({p, p.replace(K=1500)}) == 1
    assert eval(repr(p), {"Params": sepq.Params}) == p


def test_small_integer_types_do_not_overflow(p):
    narrow = p.replace(P=np.array([12000], np.int16), D=np.array([6000], np.int16), n=np.array([5], np.uint8))
    assert sepq.solve(narrow).TCU.tolist() == [sepq.solve(p).TCU]


def test_a_share_uniform_from_0_may_have_its_deviation_rounded(p):
    b = np.arange(1, 400) / 1000
    rounded = [float(f"{sd:.4g}") for sd in b / 12**0.5]
    typed, exact = (p.replace(theta=b / 2, theta_sd=sd) for sd in (rounded, b / 12**0.5))
    assert pytest.approx(sepq.solve(exact, 1, "balanced").TCU) == sepq.solve(typed, 1, "balanced").TCU
