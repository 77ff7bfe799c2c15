"""Sheets as different trades head them, planned from the printed answers alone."""

import re
from math import sqrt

import pytest
from answers import answers_in, chosen, questions_in

import sepq
from sepq_planner.reading.guess.headers import recognise

COSTS = ["--set", "K=30", "holding_rate=20% per year"]
PHARMACY = """Drug,Pack size,Usage per month,Cost per pack,On hand (packs)
Tablet,100,42000,1.9,310
Pen,5,120,41.2,22"""


def test_a_cost_and_a_stock_by_the_pack_are_converted_by_each_products_pack_size(solve, save):
    path = save(PHARMACY)
    _, _, err = solve(path, *COSTS)
    assert not [answer for answer in answers_in(err) if "--set" in answer.flags]  # it would hold for both
    code, out, _ = solve(path, *COSTS, *chosen(err, "single items"), "--strict")
    assert code == 0 and "Order 89,200 every" in out and "Order 230 every" in out
    with pytest.warns(sepq.InputNote):
        plans = sepq.plan(path, columns={"Usage per month": "D item per month"}, K=30, holding_rate="20%")
    assert plans.on_hand.tolist() == [31_000, 110]


def test_a_box_is_taken_for_the_lot_multiple_only_when_told(solve, save):
    path = save(PHARMACY.replace("Usage per month", "Usage (pcs per month)"))
    code, _, err = solve(path, *COSTS)
    assert code == 1 and [answer.lot for answer in answers_in(err)] == [89_200]


def test_a_pack_size_in_kilograms_need_not_make_the_demand_count_so(solve, save):
    _, _, err = solve(save("Item,Annual usage,Unit cost,Bag size (kg)\nFlour,1144,14.5,16"), *COSTS)
    assert [answer.lot for answer in answers_in(err) if answer.lot] == [160, round(sqrt(2 * 1144 * 30 / 2.9))]


def test_a_price_for_a_hundred_is_never_taken_for_one_in_silence(solve, save):
    rows = "Material,Total consumption 12M,Standard price,Price unit,Each\nBolt,120000,8.4,{},0.084"
    told = [*COSTS, "--column", "Standard price=C"]
    assert solve(save(rows.format(1)), *told, "--ignore", "Each", "--strict")[0] == 0
    path = save(rows.format(100))
    code, _, err = solve(path, *told, "--ignore", "Each", "--strict")
    assert code == 1 and "how many items each price is for" in err
    code, out, _ = solve(path, *COSTS, *chosen(err, "a new column", "Each"), "--strict")
    assert code == 0 and f"Order {sqrt(2 * 120_000 * 30 / 0.0168):,.0f} every" in out


def test_a_cycle_time_is_offered_as_the_time_of_one_item(solve, save):
    path = save("Part,Annual demand,Order cost,Annual holding cost,Cycle time (s)\nCap,100000,200,0.1,18")
    _, _, err = solve(path)
    assert answers_in(err)[0].lot == round(sqrt(2 * 100_000 * 200 / 0.1 / (1 - 100_000 / (200 * 2000))))


def test_a_blank_cost_offers_no_figure_that_would_replace_the_others(solve, save):
    code, out, err = solve(save("Item,Annual demand,Unit cost\nApron,800,14\nGift card,170,"), *COSTS)
    assert code == 1 and "Apron" in out and "row 3, column C" in err and not answers_in(err)


def test_a_textbook_exercise(solve, save):
    path = save("""Orders received per year,"12,000 lights"
Days the plant operates per year,300
Capability,100 per day
Cost to set up production,$50
Holding cost,$0.10 per light per year""")
    flags = chosen(solve(path)[2], "you name", "Orders received per year", "year")
    flags += chosen(solve(path, *flags)[2], "the production rate")
    assert "Make 4,472 every" in solve(path, *flags, "--strict")[1]


def test_the_one_cell_of_an_input_that_is_no_number_can_be_replaced(solve, save):
    path = save("Annual demand,1200\nOrder cost,60\nHolding cost,about three a year")
    assert "Order 219 every" in solve(path, *chosen(solve(path)[2], "holding cost", 3))[1]


def test_a_missing_input_is_offered_the_columns_that_could_be_it_and_no_others(solve, save):
    path = save(
        "Section,ABV %,Length (m),Haulage per order £,Tons shipped,Annual holding cost\nA,4,12,380,36,9"
    )
    (answers,) = questions_in(solve(path)[2]).values()
    named = [answer.flags[1].partition(" per <")[0] for answer in answers if "<header>" not in answer.written]
    assert named == ["Tons shipped=D", "D=<number>", "<file>", "Haulage per order £=K £", "K=<amount>"]


@pytest.mark.parametrize(
    "header",
    ["Sales last year (hl)", "Total consumption 12M", "Usage LTM"],
)
def test_a_past_year_is_a_year(header):
    assert recognise(header).name == "D"
    with pytest.warns(sepq.InputNote):
        plans = sepq.plan([{header: 1200, "K": 60, "h per year": 3}], strict=True)
    assert (plans.Q[0], plans.time_unit[0]) == (219, "year")


@pytest.mark.parametrize(
    "rate", ["20% percent per year", "20 percent %", "20%% a year", "20 % per year, pct"]
)
def test_a_percentage_that_is_said_twice_is_meant_once(solve, save, rate):
    path = save("Item,Annual demand,Unit cost\nA,5000,2")
    assert "Order 1,000 every" in solve(path, "--set", "K=40", f"holding_rate={rate}")[1]


RESTAURANT = "Item,Units per case,Case price,Weekly usage (units)\nTomatoes,6,42,30\nOil,4,128,5"


def test_a_case_price_is_offered_as_the_price_of_a_case(solve, save):
    path, flags = save(RESTAURANT), ["--set", "K=15", "holding_rate=25%"]
    flags += chosen(solve(path, *flags)[2], "Case price")
    code, out, err = solve(path, *flags, "--strict")
    assert code == 1
    assert "Order 162 every" in solve(path, *flags, *chosen(err, "single items"), "--strict")[1]


def test_a_statement_that_drops_its_headers_basis_is_asked_about(solve, save):
    path = save("Job,Annual demand,Cost per 1000 sheets\nA,240000,62")
    _, _, err = solve(path, *COSTS, "--column", "Cost per 1000 sheets=C")
    assert "question: " in err and '--column "Cost per 1000 sheets=C per 1000"' in err
    _, out, err = solve(path, *COSTS, "--column", "Cost per 1000 sheets=C per 1000")
    assert f"Order {sqrt(2 * 240_000 * 30 / 0.0124):,.0f} every" in out and "warning" not in err


def test_an_hourly_rate_is_not_offered_as_the_set_up_cost(solve, save):
    _, _, err = solve(save("Piece,Annual demand,Annual holding cost,Shop rate per hr,Jigs\nA,1400,10,£42,5"))
    assert "new column" in err and not [answer for answer in answers_in(err) if "Shop" in answer.written]


def test_an_answer_may_correct_an_earlier_flag(solve, save):
    path = save("Item,Annual demand,Order cost,Keep,Store\nA,1200,60,450,3")
    told = ["--column", "Keep=h per year", "--ignore", "Keep", "--column", "Store=h per year"]
    assert "Order 219 every" in solve(path, *told, "--strict")[1]


@pytest.mark.parametrize("calendar", [[], ["--set", "days_per_year=250"]])
def test_the_days_of_a_past_period_may_include_weekends(solve, save, calendar):
    path = save("Item,Sold (last 73 days),Order cost,Annual holding cost\nA,240,60,3")
    code, _, err = solve(path, *calendar, "--strict")
    assert code == 1
    assert "Order 219 every" in solve(path, *calendar, *chosen(err, "weekends"), "--strict")[1]
    if calendar:
        assert "Order 181 every" in solve(path, *calendar, *chosen(err, "working"), "--strict")[1]


def test_rows_that_are_numbered_are_shown_with_their_text(solve, save):
    _, out, _ = solve(save("No,Barang,D,K,h\n1,Tepung,1200,60,3\n2,Gula,300,60,3"))
    assert "row 2 (Tepung)" in out


def test_an_average_stock_is_not_todays():
    assert recognise("Avg inventory (units)").name is None


def test_a_total_is_not_offered_as_the_holding_cost_of_an_item(solve, save):
    _, _, err = solve(
        save("Item,Annual demand,Order cost,Total holding cost,Annual spend\nA,1200,60,450,9000")
    )
    assert [
        answer for answer in answers_in(err) if "Total" in answer.written or "spend" in answer.written
    ] == []


def test_the_inputs_that_a_question_gives_as_examples_can_be_stated(solve, save):
    path = save("Item,Annual demand,Order cost,Annual holding cost,Uptime\nA,1200,60,3,50")
    err = solve(path)[2]
    for example in re.findall("`(.*?)`", answers_in(err)[0].words):
        assert (
            solve(path, *chosen(err, "<input>", example), "--set", "hours_per_year=2000", "--strict")[0] == 0
        )


def test_headers_in_plain_words_are_not_answered_in_symbols(solve, save):
    header = (
        "Item,Annual demand,Order cost,Annual holding cost,Lead time (days),On hand,On order,Safety stock"
    )
    assert "t_p" not in solve(save(f"{header}\nA,1200,60,3,7,40,0,5"))[2]


@pytest.mark.parametrize("flags", [[], ["--set", "h=3"]])
def test_an_item_may_really_be_dear_to_hold(solve, save, flags):
    path = save("Item,Annual demand,Order cost,Annual holding cost,Unit cost\nFoam,1200,60,3,2")
    code, _, err = solve(path, *flags, "--strict")
    assert code == 1
    code, out, err = solve(path, *flags, *chosen(err, "are right"), "--strict")
    assert code == 0 and "Order 219 every" in out and "You answered: these figures are right" in err


def test_an_answer_shows_the_reorder_point_that_the_plan_then_prints(solve, save):
    path = save("Item,Annual demand (tonnes),Order cost,Annual holding cost,Lead time\nSteel,40,60,90,14")
    err = solve(path)[2]
    point = re.search(r"reorder at ([\d.]+)", answers_in(err)[0].words)[1]
    assert f"falls to {point} tonnes" in solve(path, *answers_in(err)[0].flags)[1]


def test_an_answer_says_item_once(solve, save):
    err = solve(save(PHARMACY.replace("Usage per month", "Usage (pcs per month)")), *COSTS)[2]
    assert answers_in(err)[0].flags == ["--column", "Usage (pcs per month)=D item per month"]
