// Both plans as a table and four charts. Only numbers and the package's own words are written as markup.

const CASES = { 1: "Case I", 2: "Case II" };
const MOST_STEPS = 150;
const [WIDTH, HEIGHT, DIGIT_WIDTH] = [360, 230, 7.5]; // a chart is about this many pixels, on a laptop and on a phone
const fixed = (value, digits) => value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
const rough = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 }).format;

function stockPath(p, plan) {
  const runs = Math.min(Math.max(Math.round(plan.made / (p.P * p.t_p)), 1), MOST_STEPS);
  const running = plan.made / p.P / runs;
  const stop = plan.T_P / runs - running;
  const drawn = plan.which === 2 ? p.D : 0;
  const points = [[0, 0]];
  const move = (time, change) => points.push([points.at(-1)[0] + time, points.at(-1)[1] + change]);
  for (let run = 0; run < runs; run++) {
    move(running, (p.P - drawn) * running);
    move(stop, -drawn * stop);
  }
  move(0, plan.shipped - points.at(-1)[1]);
  const loads = Math.min(p.n, MOST_STEPS);
  for (let load = 0; load < loads; load++) {
    move(0, -plan.shipped / loads);
    move(plan.T_D / loads, 0);
  }
  return points;
}

function costCurve(plan) {
  const shares = Array.from({ length: 50 }, (_, k) => 0.3 * (2.2 / 0.3) ** (k / 49));
  return shares.map((share) => [share * plan.Q, plan.costAt(share * plan.x)]);
}

const extent = (points, axis) => [Math.min, Math.max].map((end) => end(...points.map((point) => point[axis])));

/** An axis that covers a range, with at least three round ticks: steps of 1, 2 or 5 times a power of ten. */
function axis([low, high], mostSteps) {
  const span = Math.max(high - low, 1e-9 * Math.abs(high)) || 1;
  const power = 10 ** Math.floor(Math.log10(span / mostSteps));
  const step = power * [1, 2, 5, 10].find((factor) => span / (factor * power) <= mostSteps);
  const first = Math.floor(low / step);
  const count = Math.max(Math.ceil(high / step) - first, 2) + 1;
  const ticks = Array.from({ length: count }, (_, k) => (first + k) * step);
  // Just the digits that tell neighbours apart.
  const maximumSignificantDigits = String(Math.abs(first) + count).length + 1;
  const notation = ticks.at(-1) >= 1e15 || step < 1e-4 ? "scientific" : "compact";
  const { format } = new Intl.NumberFormat("en-US", { notation, maximumSignificantDigits });
  return { ticks, labels: ticks.map(format), share: (value) => (value - ticks[0]) / (ticks.at(-1) - ticks[0]) };
}

function chart(which, points, xRange, yRange, [xTitle, yTitle], dot) {
  const [x, y] = [axis(xRange, 6), axis(yRange, 5)];
  const left = 14 + DIGIT_WIDTH * Math.max(...y.labels.map((label) => label.length));
  const [right, top, bottom] = [WIDTH - 18, 28, HEIGHT - 40];
  const across = (value) => (left + (right - left) * x.share(value)).toFixed(1);
  const up = (value) => (bottom - (bottom - top) * y.share(value)).toFixed(1);
  const xTicks = x.ticks.map(
    (tick, k) => `<path class="axis" d="M${across(tick)} ${bottom}v4"/><text x="${across(tick)}" y="${bottom + 18}">${x.labels[k]}</text>`,
  );
  const yTicks = y.ticks.map(
    (tick, k) => `<path class="grid" d="M${left} ${up(tick)}H${right}"/><text x="${left - 6}" y="${up(tick)}" dy="4">${y.labels[k]}</text>`,
  );
  return `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${CASES[which]}: ${yTitle} against ${xTitle}" class="case-${which}">
    <g class="x-ticks" text-anchor="middle">${xTicks.join("")}</g>
    <g class="y-ticks" text-anchor="end">${yTicks.join("")}</g>
    <path class="axis" d="M${left} ${top}V${bottom}H${right}"/>
    <polyline points="${points.map((point) => `${across(point[0])},${up(point[1])}`).join(" ")}"/>
    ${dot ? `<circle r="4" cx="${across(dot[0])}" cy="${up(dot[1])}"/>` : ""}
    <text x="0" y="14"><tspan class="which">${CASES[which]}</tspan> ${yTitle}</text>
    <text x="${(left + right) / 2}" y="${HEIGHT - 5}" text-anchor="middle">${xTitle}</text>
  </svg>`;
}

function results(p, plans) {
  const row = (title, cell) => `<tr><th scope="row">${title}</th>${plans.map((plan) => `<td>${cell(plan)}</td>`).join("")}</tr>`;
  const head = (title) => `<tr><th>${title}</th>${plans.map(({ which }) => `<th class="case-${which}">${CASES[which]}</th>`).join("")}</tr>`;
  const paths = plans.map((plan) => stockPath(p, plan));
  const curves = plans.map((plan) => {
    const points = costCurve(plan);
    return chart(plan.which, points, extent(points, 0), extent(points, 1), ["Lot size (items)", "Total cost ($/time)"], [plan.Q, plan.TCU]);
  });
  const shared = [0, 1].map((axis) => [0, extent(paths.flat(), axis)[1]]); // so that the two stocks compare
  const stocks = plans.map((plan, k) => chart(plan.which, paths[k], ...shared, ["Time (time units)", "Stock (items)"]));
  const words = (name) => name[0].toUpperCase() + name.slice(1).replace("_", " ").replace("etup", "et-up");
  return `<table id="live-plans">${head("Best plan")}
      ${row("Total cost ($/time)", (plan) => `<b>${fixed(plan.TCU, 2)}</b>`)}
      ${row("Lot size Q (items)", (plan) => fixed(plan.Q, plan.Q % 1 ? 2 : 0))}
      ${row("Items made", (plan) => fixed(plan.made, 0))}
      ${row("Sub-cycles in a lot", (plan) => rough(plan.made / (p.P * p.t_p)))}
      ${row("Cycle (time units)", (plan) => rough(plan.T))}</table>
    <div class="live-charts">${curves.join("")}${stocks.join("")}</div>
    <table>${head("Costs ($/time)")}
      ${Object.keys(plans[0].costs).map((name) => row(words(name), (plan) => fixed(plan.costs[name], 2))).join("")}</table>`;
}

function verdict([one, two], model) {
  const saving = 100 * (1 - two.TCU / one.TCU);
  const effect = saving >= 0 ? `saves ${fixed(saving, 1)} %` : `costs ${fixed(-saving, 1)} % more`;
  const caveat = model === "paper" ? " But this model does not pay for every item that Case II makes." : "";
  return `Case II ${effect}: ${fixed(two.TCU, 2)} against ${fixed(one.TCU, 2)}.${caveat}`;
}
