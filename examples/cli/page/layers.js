// The list of layers, which is also the key to their colours.

function opacityControl(layer, onChange) {
  const control = element("input", { type: "range", min: 10, max: 100, step: 5, title: "Opacity" });
  control.value = 100 * layer.opacity;
  control.setAttribute("aria-label", `Opacity of ${layer.name}`);
  control.addEventListener("input", () => {
    layer.opacity = control.value / 100;
    onChange();
  });
  return control;
}

function layerItem(layer, onChange) {
  const toggle = element("input", { type: "checkbox", checked: layer.visible });
  toggle.addEventListener("change", () => {
    layer.visible = toggle.checked;
    onChange();
  });
  const hasMeshes = layer.meshes.length > 0;
  const shape = hasMeshes ? "meshes" : layer.lines ? "lines" : "points";
  const item = element(
    "li",
    {},
    element("label", {}, toggle, swatch(layer.role, shape), layer.name),
  );
  item.classList.toggle("wide", hasMeshes || Boolean(layer.lines));
  if (hasMeshes) {
    item.append(opacityControl(layer, onChange));
  }
  return item;
}

function partingItem(scene, onChange) {
  const control = element("input", { type: "range", min: 0, max: 100, value: 100, id: "apart" });
  control.addEventListener("input", () => {
    scene.closed = 1 - control.value / 100;
    onChange();
  });
  const label = element("label", { htmlFor: "apart" }, "Draw apart");
  return element("li", { className: "wide" }, label, control);
}

function setUpLayers(scene, onChange) {
  byId("layers").append(...scene.layers.map((layer) => layerItem(layer, onChange)));
  if (scene.layers.some((layer) => layer.shift.some((x) => x !== 0))) {
    byId("layers").append(partingItem(scene, onChange));
  }
}
