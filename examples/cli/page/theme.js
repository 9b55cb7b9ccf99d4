// Light and dark: the system's choice, until the button overrides it.

function setUpTheme(onChange) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const button = byId("theme");
  const apply = (dark) => {
    byId("dark").media = dark ? "all" : "not all";
    button.setAttribute("aria-pressed", dark);
    onChange();
  };
  system.addEventListener("change", () => apply(system.matches));
  button.addEventListener("click", () => apply(button.getAttribute("aria-pressed") !== "true"));
  apply(system.matches);
}

/** "#rrggbb" as three numbers from 0 to 1. */
function rgb(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);
}

function roleColour(role) {
  return rgb(getComputedStyle(document.documentElement).getPropertyValue(`--${role}`).trim());
}
