// Elements and their text. Nothing in the page parses a string as markup.

function byId(id) {
  return document.getElementById(id);
}

/** A new element. Children that are strings become text. */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** A sample of a role's colour, shaped as "meshes", "lines" or "points". */
function swatch(role, shape) {
  const node = element("span", { className: `swatch ${shape}` });
  node.style.setProperty("--hue", `var(--${role})`);
  return node;
}

function showBadge(node, text, tone) {
  node.textContent = text;
  node.className = `badge ${tone}`;
}

/** Runs `actions[event.key]`, and leaves other keys and the browser's shortcuts alone. */
function onKeys(node, actions) {
  node.addEventListener("keydown", (event) => {
    if (Object.hasOwn(actions, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[event.key](event);
    }
  });
}

function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

function rounded(value, digits) {
  const short = Number(value.toPrecision(digits));
  return Math.abs(short) < 1e6 ? String(short) : short.toExponential();
}
