// The controls, the page's address and the saved file.

document.addEventListener("DOMContentLoaded", () => {
  const part = (name) => document.getElementById(`live-${name}`);
  const menus = [...document.querySelectorAll("#live select")];
  const choices = () => Object.fromEntries(menus.map((menu) => [menu.name, menu.value]));

  const controls = SEPQ.parameters.map((q, k) => {
    const [min, max, step] = q.slider;
    const symbol = q.name.replace("theta", "θ").replace(/_(.*)/, "<sub>$1</sub>");
    const heading = q.group === SEPQ.parameters[k - 1]?.group ? "" : `<b>${q.group}</b>`;
    part("sliders").insertAdjacentHTML(
      "beforeend",
      `${heading}<div class="live-control"><label for="box-${q.name}">${q.meaning} <i>${symbol}</i> <small>(${q.unit})</small></label>
        <input type="range" id="slider-${q.name}" aria-label="${q.meaning}" min="${min}" max="${max}" step="${+step.toPrecision(9)}">
        <input type="text" id="box-${q.name}" inputmode="decimal" autocomplete="off"></div>`,
    );
    const [slider, box] = part("sliders").lastElementChild.querySelectorAll("input");
    return { q, slider, box };
  });
  const plant = () => Object.fromEntries(controls.map(({ q, box }) => [q.name, Number(box.value)]));

  function redraw() {
    const { model, lots } = choices();
    // The paper's model has no unrestricted lot size, so there the choice is its continuous optimum.
    menus[1].options[1].text = model === "paper" ? "continuous" : "unrestricted";
    const faults = controls.map(({ q, box }) => fault(q, box.value));
    controls.forEach(({ box }, k) => box.setAttribute("aria-invalid", Boolean(faults[k])));
    let plans;
    try {
      if (faults.some(Boolean)) throw faults.join(" ").trim();
      plans = [1, 2].map((which) => solve(plant(), which, model, lots));
    } catch (sentence) {
      part("verdict").textContent = sentence;
    }
    if (plans) part("verdict").textContent = verdict(plans, model);
    // Without a plan the results keep their room. A shorter page would scroll the sliders from under the finger.
    part("results").style.minHeight = plans ? "" : `${part("results").offsetHeight}px`;
    part("results").innerHTML = plans ? results(plant(), plans) : "";
    part("verdict").classList.toggle("live-fault", !plans);
    part("save").disabled = !plans;
  }

  function remember() {
    const changed = controls.filter(({ q, box }) => !fault(q, box.value) && Number(box.value) !== q.value);
    const query = new URLSearchParams([...Object.entries(choices()), ...changed.map(({ q, box }) => [q.name, box.value.trim()])]);
    history.replaceState(null, "", `?${query}`);
    part("address").textContent = "";
  }

  function load(query) {
    const faults = [];
    for (const menu of menus) menu.selectedIndex = 0;
    for (const { q, slider, box } of controls) slider.value = box.value = q.value;
    const seen = new Set();
    for (const [name, text] of query) {
      const menu = menus.find((each) => each.name === name);
      const control = controls.find(({ q }) => q.name === name);
      const allowed = [...(menu?.options ?? [])].map((option) => option.value);
      if (seen.has(name)) faults.push(`"${name.slice(0, 40)}" is given again, as "${text.slice(0, 40)}".`);
      else if (allowed.includes(text)) menu.value = text;
      else if (menu) faults.push(`${name} is "${text.slice(0, 40)}", but it must be ${allowed.join(" or ")}. The page uses ${menu.value}.`);
      else if (!control) faults.push(`"${name.slice(0, 40)}" is no parameter.`);
      else if (fault(control.q, text)) faults.push(`${fault(control.q, text)} The page uses the paper's ${control.q.value}.`);
      else control.slider.value = control.box.value = Number(text);
      seen.add(name);
    }
    if (location.hash.includes("=")) faults.push("What follows # is not read: a scenario follows a ?.");
    part("address").textContent = faults.length ? `Left out of the address: ${faults.join(" ")}` : "";
    redraw();
  }

  function save() {
    const { model, lots } = choices();
    const lines = controls.map(({ q, box }) => `${q.name}: ${Number(box.value)}  # ${q.meaning}, ${q.unit}`);
    if (model === "balanced" && lots === "any") lines.push("lot_multiple: 1  # any whole number of items");
    const runs = model === "paper" && lots === "any" ? " It plans the paper's model with an integer x." : "";
    const text = [`# To plan this: sepq solve scenario.yaml --model ${model}`, ...(runs ? [`#${runs}`] : []), ...lines, ""];
    const href = URL.createObjectURL(new Blob([text.join("\n")], { type: "application/yaml" }));
    Object.assign(document.createElement("a"), { href, download: "scenario.yaml" }).click();
  }

  for (const { q, slider, box } of controls) {
    slider.addEventListener("input", () => {
      box.value = slider.value;
      redraw();
    });
    slider.addEventListener("change", remember); // browsers limit how often an address may change
    box.addEventListener("input", () => {
      if (!fault(q, box.value)) slider.value = Number(box.value);
      redraw();
      remember();
    });
  }
  for (const menu of menus) {
    menu.addEventListener("change", () => {
      redraw();
      remember();
    });
  }
  // The theme would take an arrow key on a menu or a slider as a wish for the next page.
  document.getElementById("live").addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());
  part("reset").addEventListener("click", () => {
    load([]);
    remember();
  });
  part("save").addEventListener("click", save);
  load(new URLSearchParams(location.search));
});
