"""Random plants in random layouts, units and number styles come back as they were."""

import random

import pytest
from samples import delimited, workbook

import sepq
from sepq_planner.loading.plants import read

HOURS = {"minute": 1 / 60, "hour": 1, "day": 16, "week": 80, "month": 4160 / 12, "year": 4160}
CALENDAR = [["hours_per_day", 16], ["Working days per week", 5]]
INPUTS = {  # the range, the power of time in the unit, and the headers
    "D": (10, 99, -1, ["Demand", "D", "Usage"]),
    "K": (5, 900, 0, ["Set-up cost", "ORDERING COST", "K"]),
    "h": (1, 9, -1, ["Holding cost", "Carrying_Cost", "h"]),
    "P": (5000, 90_000, -1, ["Production rate", "P"]),
    "C": (1, 50, 0, ["Unit cost", "C"]),
    "theta": (1, 20, 0, ["Defect rate", "Process loss", "θ"]),
    "min_lot": (2, 9, 0, ["MOQ", "Minimum batch size"]),
    "setup_time": (1, 3, 1, ["Changeover time", "Set-up time"]),
}


def random_file(rng):
    """Rows of cells, their delimiter, and each input's values in the time unit of the demand."""
    names = [*list(INPUTS)[:3], *rng.sample(list(INPUTS)[3:], rng.randint(0, 5))]
    rng.shuffle(names)
    count, base, comma = rng.randint(1, 4), rng.choice(list(HOURS)), rng.random() < 0.3
    where = rng.choice(["brackets", "words", "cell", "unit line"])
    grouping = rng.choice(["", ",", " ", "'"])
    truth, lines = {}, [["Product", "", *rng.sample(["Cap", "Big lid", "Müller 7", "Pot", "#12"], count)]]
    for name in names:
        low, high, power, headers = INPUTS[name]
        values = [round(rng.uniform(low, high), 2) / (100 if name == "theta" else 1) for _ in range(count)]
        time = base if name == "D" else rng.choice(list(HOURS))
        unit, factor = {-1: f"per {time}", 1: f"{time}s", 0: ""}[power], (HOURS[base] / HOURS[time]) ** power
        if name in ("K", "C", "theta"):
            unit, factor = rng.choice(
                [("%", 100), ("ppm", 1e6)] if name == "theta" else [("€", 1), ("k€", 1e-3)]
            )
        texts = [f"{value * factor:,.14f}".rstrip("0") + "0000" for value in values]
        texts = [
            t.replace(",", grouping).translate(str.maketrans(".,", ",.") if comma else {}) for t in texts
        ]
        header = rng.choice(headers)
        if unit and where == "cell":
            texts = [f"{text} {unit}" for text in texts]
        elif unit and where != "unit line":
            header += f" {unit}" if where == "words" and len(header) > 2 else f" ({unit})"
        truth[name] = values
        lines.append([header, unit * (where == "unit line"), *texts])
    lines = lines if where == "unit line" else [[line[0], *line[2:]] for line in lines]
    rows = lines if rng.random() < 0.4 else list(map(list, zip(*lines, strict=True)))
    rows = [*CALENDAR, [], *rows] if rng.random() < 0.5 else [*rows, [], *CALENDAR]
    margin = [""] * rng.randint(0, 2)
    rows = [["Spring plan"], []] * rng.randint(0, 1) + [margin + row for row in rows]
    return rows, rng.choice(",;\t"), truth


def saved(tmp_path, rows, delimiter, seed):
    if seed % 10 == 0:
        return workbook(tmp_path / "plant.xlsx", Plant=rows)
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows] if seed % 2 else rows
    (tmp_path / "plant.csv").write_text(delimited(rows, delimiter), encoding="utf-8")
    return tmp_path / "plant.csv"


def test_a_random_file_reads_back(tmp_path):
    for seed in range(400):
        rows, delimiter, truth = random_file(random.Random(seed))
        products = read(saved(tmp_path, rows, delimiter, seed))
        assert all("--answer" in line for line in products.complaints()), (seed, rows)  # on unlikely figures
        for name, values in truth.items():
            assert products.values[name].tolist() == pytest.approx(values, rel=1e-6), (seed, name, rows)


@pytest.mark.slow
def test_a_stray_cell_is_never_passed_over_in_silence(tmp_path):
    def outcome(rows):
        products = read(saved(tmp_path, rows, delimiter, seed))
        plants = {name: column.tolist() for name, column in products.values.items()}
        return str(plants), products.notes() + products.complaints()

    for seed in range(300):
        rng = random.Random(seed)
        rows, delimiter, _ = random_file(rng)
        plants, said = outcome(rows)
        rows = [row + [""] * (14 - len(row)) for row in [*rows, [], []]]
        i, j = rng.choice([(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell == ""])
        rows[i][j] = rng.choice(["17", "0.5", "check", "ask sales", "n/a", "Lid"])
        try:
            new_plants, now_said = outcome(rows)
        except sepq.ParameterError:
            continue
        assert now_said != said, (seed, i, j, rows[i], new_plants == plants)
