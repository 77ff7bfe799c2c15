// The choice of the best x. Every formula comes from SEPQ, which is generated.

/** Why a typed value cannot be this parameter's, or "". */
function fault(q, text) {
  if (/\d,\d|^,\d/.test(text)) {
    return `${q.name} is "${text.slice(0, 40)}", but a comma can be read in two ways: write decimals with a point, as in 0.1, and thousands with nothing, as in 12000.`;
  }
  const value = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
  const fits = Number.isFinite(value) && !(q.positive && value === 0) && !(q.share && value >= 1);
  return fits && !(q.whole && !Number.isInteger(value)) ? "" : `${q.name} is "${text.slice(0, 40)}", but it must be ${q.allowed}.`;
}

/** The cheapest plan of one case. It throws a sentence if there is none. */
function solve(p, which, model, lots) {
  const { good, demand } = SEPQ.balance(p);
  if (!(good > demand * SEPQ.margin)) {
    const [made, taken] = [good, demand].map((count) => count.toLocaleString("en-US"));
    throw `This plant cannot meet demand: a run makes ${made} good items, and demand takes ${taken} during the run and its stop.`;
  }
  if (p.h + p.C_ei === 0) throw "With no holding cost, no lot is too large: raise one of the two holding costs.";
  const formulas = SEPQ.models[(model === "balanced" && lots === "any" ? "items" : model) + which];
  const curve = formulas.curve(p);
  const squared = curve.fixed / curve.quadratic;
  const lower = Math.max(Math.floor(Math.sqrt(squared)), 1);
  const x = model === "paper" && lots === "any" ? Math.sqrt(squared) : lower + (lower * (lower + 1) < squared);
  if (x === 0) throw "There is no fixed cost per cycle, so the best lot size would be zero: choose an integer x.";
  const costAt = (steps) => Object.values(formulas.costs(p, steps)).reduce((sum, cost) => sum + cost);
  const plan = { which, x, ...formulas.cycle(p, x), costs: formulas.costs(p, x), TCU: costAt(x), costAt };
  if (!Number.isFinite(plan.TCU) || x >= 2 ** 53) throw "These values are too large or too small to compute with.";
  return plan;
}
