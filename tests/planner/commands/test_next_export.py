"""A columns file meets next month's export."""

import pytest
from answers import chosen
from exports import NO_COST, SUMMER, WITH_COST, lot, months


@pytest.fixture
def next_month(solve, save, tmp_path):
    """Save the answers for one export, and return the flags that solve the next with them."""

    def next_month(first, answers, second):
        columns = tmp_path / "columns.yaml"
        assert solve(save(first), *answers, "--save-columns", columns, "--strict")[0] == 0
        return save(second), "--columns", columns

    return next_month


def test_a_value_for_all_lapses_once_a_column_gives_it(solve, next_month):
    flags = next_month(NO_COST, ["--set", "K=40"], WITH_COST)
    status, out, err = solve(*flags, "--strict")
    assert status == 0 and "Order 987" in out
    assert "K = 40, has lapsed: 'Order cost' now gives it" in err and "taken from" not in err
    assert "Order 312" in solve(*flags, "--set", "K=40")[1]
    solve(*flags, "--save-columns", flags[-1])
    assert "Order 987" in solve(*flags, "--strict")[1]


def test_an_empty_column_leaves_the_gap_open(solve, next_month):
    assert "Order 312" in solve(*next_month(NO_COST, ["--set", "K=40"], WITH_COST.replace("400", "")))[1]


def test_a_holding_rate_is_not_added_to_a_new_holding_cost(solve, next_month):
    first = "Product,Annual demand,Order cost,Unit cost\nValve,3650,400,10\n"
    second = "Product,Annual demand,Order cost,Unit cost,Holding cost (per year)\nValve,3650,400,10,3\n"
    assert "Order 987" in solve(*next_month(first, ["--set", "holding_rate=25% per year"], second))[1]


@pytest.mark.parametrize("headers", [SUMMER[:4], ("Q1 26", "Q2 26")])
def test_a_few_periods_are_offered_as_one_demand(solve, save, headers):
    path = save(months(*headers))
    yearly = 115 * 12 if len(headers) == 4 else 105 * 4
    assert lot(yearly, 50, 2) in solve(path, *chosen(solve(path)[2], "the mean of"), "--strict")[1]


def test_months_that_move_on_are_asked_about_again(solve, next_month):
    answer = ["--column", "Jun 26..Nov 26=D per month"]
    flags = next_month(months(*SUMMER), answer, months(*SUMMER[1:], "Dec 26", sold=200))
    status, _, err = solve(*flags)
    assert status == 1 and "'Jun 26', 'Jul 26'" in err and "has lapsed" in err
    assert lot(225 * 12, 50, 2) in solve(*flags, *chosen(err, "'Jul 26' to 'Dec 26'"), "--strict")[1]


@pytest.mark.parametrize(("reply", "mean"), [("yes", 130), ("no; leave it out", 125)])
def test_one_more_month_is_not_left_out_in_silence(solve, next_month, reply, mean):
    answer = ["--column", "Jun 26..Nov 26=D per month"]
    flags = next_month(months(*SUMMER), answer, months(*SUMMER, "Dec 26"))
    status, _, err = solve(*flags, "--strict")
    assert status == 1 and "'Dec 26' is left out of the demand" in err
    assert lot(mean * 12, 50, 2) in solve(*flags, *chosen(err, reply), "--strict")[1]


@pytest.mark.parametrize("answer", [[], ["--column", "Week 1..Week 8=D per week"]])
def test_one_more_week_of_a_history_is_taken_or_asked_about(solve, next_month, answer):
    weeks = [f"Week {number}" for number in range(1, 10)]
    falling = {"sold": 180, "step": -10}  # figures that only rise may be running totals
    flags = next_month(months(*weeks[:-1], **falling), answer, months(*weeks, **falling))
    more = chosen(solve(*flags)[2], "yes") if answer else []
    assert lot(140 * 52, 50, 2) in solve(*flags, *more, "--answer", "trend=mean", "--strict")[1]


def test_an_answer_on_a_dated_header_lapses(solve, next_month):
    export = "Product,Annual demand,Order cost,Holding cost (per year),Lead time (days),Stock {}\n"
    export += "Valve,3650,400,3,7,{}\n"
    answer = ["--column", "Stock 30 Nov=on_hand"]
    status, out, err = solve(*next_month(export.format("30 Nov", 900), answer, export.format("31 Dec", 5)))
    assert status == 1 and "'Stock 30 Nov' has lapsed" in err
    assert not out and "Stock 31 Dec=on_hand" in err
