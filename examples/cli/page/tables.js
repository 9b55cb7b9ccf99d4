// Tables of places. Each is one stop for the Tab key, and the arrows move within it.

class PlaceTable {
  constructor(table, onChoose) {
    this.places = table.rows;
    this.rows = table.rows.map((place) => this.#row(place, onChoose));
    const body = element("tbody");
    this.rows.forEach((row) => body.append(row));
    const head = element(
      "tr",
      {},
      ...table.columns.map((name) => element("th", { scope: "col" }, name)),
    );
    const grid = element("table", {}, element("thead", {}, head), body);
    grid.setAttribute("aria-label", table.title);
    byId("tables").append(element("section", {}, element("h2", {}, table.title), grid));

    this.tabStop = body.querySelector("button");
    this.tabStop.tabIndex = 0;
    const step = (by) => (event) => this.#focus(event.target.closest("tr").sectionRowIndex + by);
    onKeys(body, {
      ArrowDown: step(1),
      ArrowUp: step(-1),
      Home: step(-Infinity),
      End: step(Infinity),
    });
  }

  /** Dims the rows that the threshold has risen past. */
  follow(stop) {
    this.rows.forEach((row, k) => row.classList.toggle("passed", stop >= this.places[k].life));
  }

  #row(place, onChoose) {
    const [first = "", ...others] = place.cells;
    const button = element(
      "button",
      { type: "button", tabIndex: -1 },
      swatch(place.role, "points"),
      first,
    );
    button.setAttribute("aria-label", `Show ${place.cells.join(", ")}`);
    const row = element("tr", {}, ...[button, ...others].map((cell) => element("td", {}, cell)));
    row.addEventListener("click", () => {
      document.querySelector("tr[aria-current]")?.removeAttribute("aria-current");
      row.setAttribute("aria-current", "true");
      this.#focus(row.sectionRowIndex);
      onChoose(place);
    });
    return row;
  }

  #focus(index) {
    this.tabStop.tabIndex = -1;
    this.tabStop = this.rows[clamp(index, 0, this.rows.length - 1)].querySelector("button");
    this.tabStop.tabIndex = 0;
    this.tabStop.focus();
  }
}
