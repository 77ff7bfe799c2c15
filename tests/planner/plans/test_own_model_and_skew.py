"""`sepq.plan` with a model of one's own, and with a skewed defect share."""

import pytest

import sepq
from sepq.maths import balanced


def ageing(p, case, x):
    c = balanced.cycle(p, case, x)
    return c._replace(area=c.area * (1 + 0.5 * c.T))


def test_plan_takes_a_function(p):
    products = [p.to_dict() | {"name": name, "K": K} for name, K in (("A", 1500), ("B", 400_000))]
    plans = sepq.plan(products, case=1, model=ageing)
    assert plans.model.tolist() == ["ageing"] * 2 and (plans.x[1], round(plans.TCU[1])) == (2, 839_770)
    assert sepq.plan(p, model=balanced.cycle).equals(sepq.plan(p, model="balanced"))


def test_a_function_is_not_replaced_by_the_balanced_model_where_n_is_free(p):
    with pytest.raises(sepq.ParameterError, match="only the balanced model can take a free n"):
        sepq.plan(p.to_dict() | {"free": "n"}, model=ageing)


def test_the_shape_assumed_for_a_skewed_share_is_said(p):
    shares = {"Even": 0.01, "Skewed": 0.015}
    products = [p.to_dict() | {"name": name, "theta": 0.02, "theta_sd": sd} for name, sd in shares.items()]
    with pytest.warns(sepq.InputNote, match=r"for Skewed, the share.*the worst has 4\.69 %"):
        assert len(sepq.plan(products, case=2)) == 2


def test_skewed_products_with_and_without_wear_are_searched_in_one_file(p):
    plants = [p.replace(theta=0.02, theta_sd=0.03, wear=wear) for wear in (0, 0.02, 0.01)]
    choices = {"free": "t_p", "t_p_min": 0.001, "t_p_max": 1}
    products = [q.to_dict() | choices | {"name": f"P{i}", "wear": q.wear} for i, q in enumerate(plants)]
    with pytest.warns(sepq.InputNote):
        plans = sepq.plan(products, case=2)
    alone = [sepq.optimize(q, 2, ["t_p"], (0.001, 1)).TCU for q in plants]
    assert plans.TCU.tolist() == pytest.approx(alone, rel=1e-10)
