// The choice of a colour map or reflection lines, and the legend.

// Both ramps stay apart from the grey of missing values, and suit colour-blind readers.
const RAMPS = {
  sequential: ["#46156b", "#40418f", "#2c6f9b", "#1f998f", "#43bd72", "#a0d93f", "#fbe625"],
  diverging: ["#1d4f9e", "#4f8fcb", "#a8cde6", "#f7f5f0", "#f6bd9b", "#dd6f52", "#a81c2b"],
};

function showLegend(map) {
  byId("legend").hidden = !map;
  if (!map) {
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
  byId("legend-name").textContent = map.unit ? `${map.name} (${map.unit})` : map.name;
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
