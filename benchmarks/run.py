"""Run the benchmarks named as arguments, or all of them."""

import sys

import commands
import scenarios
import searches
import sliders

# Those that read a child's peak memory come first: a child starts with its parent's peak.
BENCHMARKS = (
    scenarios.memory,
    commands.large_csv,
    commands.history,
    scenarios.million,
    scenarios.ten_million,
    scenarios.optimize,
    searches.one_solve,
    searches.own_model,
    searches.formulas,
    commands.four_columns,
    commands.workbook,
    commands.free_choices,
    commands.schedule,
    commands.one_plant,
    commands.imports,
    commands.loaded,
    commands.reproduce,
    sliders.explorer,
    sliders.live_page,
)

if __name__ == "__main__":
    by_name = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    if unknown := set(sys.argv[1:]) - by_name.keys():
        sys.exit(f"no benchmark is called {', '.join(unknown)}; choose from {', '.join(by_name)}")
    for name in sys.argv[1:] or by_name:
        by_name[name]()
