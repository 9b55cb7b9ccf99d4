// The choice of a colour map or reflection lines, and the legend.

// All ramps stay apart from the grey of missing values, and suit colour-blind readers.
const RAMPS = {
  sequential: ["#46156b", "#40418f", "#2c6f9b", "#1f998f", "#43bd72", "#a0d93f", "#fbe625"],
  diverging: ["#1d4f9e", "#4f8fcb", "#a8cde6", "#f7f5f0", "#f6bd9b", "#dd6f52", "#a81c2b"],
  categorical: ["#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7"],
};

/** One band of colour for each category, if they are so few that no colour comes twice. */
function showKey(map) {
  const names = map.categories ?? [];
  const colours = RAMPS.categorical.slice(0, map.categories?.length);
  const edge = (k) => `${(100 * k) / colours.length}%`;
  const bands = colours.map((colour, k) => `${colour} ${edge(k)} ${edge(k + 1)}`);
  const tick = (name) => element("span", { className: "category" }, String(name));
  byId("legend-ramp").style.background = `linear-gradient(to right, ${bands})`;
  byId("legend-ticks").replaceChildren(...names.map(tick));
  byId("legend-note").textContent = map.categories ? "" : "The colours repeat.";
}

function showLegend(map) {
  byId("legend").hidden = !map;
  if (!map) {
    return;
  }
  byId("legend-name").textContent = map.unit ? `${map.name} (${map.unit})` : map.name;
  if (map.scale === "categorical") {
    showKey(map);
    return;
  }
  const { lower, upper, least, most } = map;
  const digits =
    upper > lower ? 3 + Math.floor(Math.log10(Math.abs(upper) / (upper - lower) + 1)) : 3;
  const text = (value) => rounded(value, Math.min(digits, 17));
  const ticks = [
    (least < lower ? "≤ " : "") + text(lower),
    text((lower + upper) / 2),
    (most > upper ? "≥ " : "") + text(upper),
  ];
  const notes = [
    least === null ? "" : `Values run from ${text(least)} to ${text(most)}.`,
    map.hasGaps ? "Grey has no value." : "",
  ];
  byId("legend-ramp").style.background = `linear-gradient(to right, ${RAMPS[map.scale]})`;
  byId("legend-ticks").replaceChildren(...ticks.map((tick) => element("span", {}, tick)));
  byId("legend-note").textContent = notes.join(" ").trim();
}

/** The first map is chosen at first. */
function setUpColouring(maps, scene, onChange) {
  const choices = [...maps.map((map) => ({ name: map.name, map })), { name: "Plain" }];
  if (scene.layers.some((layer) => layer.reflectionLines)) {
    choices.push({ name: "Reflection lines", stripes: true });
  }
  const select = byId("paint");
  const apply = () => {
    scene.colouring = choices[select.selectedIndex];
    showLegend(scene.colouring.map);
    onChange();
  };
  select.append(...choices.map((choice) => element("option", {}, choice.name)));
  select.addEventListener("change", apply);
  byId("colouring").hidden = choices.length === 1;
  apply();
}
