// Builds the page from its data. This file comes last; the others only declare.

function showHeadings({ title, headline, facts }) {
  document.title = `${title} · Sinew`;
  byId("title").textContent = title;
  showBadge(byId("headline"), headline.text, headline.good ? "good" : "warn");
  for (const { name, text } of facts) {
    byId("facts").append(element("dt", {}, name), element("dd", {}, text));
  }
  byId("facts").parentElement.hidden = facts.length === 0;
}

function main() {
  const page = JSON.parse(byId("data").textContent);
  showHeadings(page);

  const scene = new Scene(page.layers);
  const stage = new Stage(scene, page.unit);
  const redraw = () => stage.redraw();
  setUpTheme(redraw);
  setUpLayers(scene, redraw);
  setUpColouring(page.maps, scene, redraw);

  // A place with a level is shown at the last stop below that level, just before it changes.
  const visit = (place) => {
    if (slider && place.life <= slider.stops.length) {
      slider.select(place.life - 1);
    }
    stage.show(place.position, place.reach, place.cells[0] ?? "");
  };
  const tables = page.tables.map((table) => new PlaceTable(table, visit));
  const follow = (stop, stopMesh) => {
    Object.assign(scene, { stop, stopMesh });
    tables.forEach((table) => table.follow(stop));
    redraw();
  };
  const slider = page.slider && new Slider(page.slider, follow);
  stage.reset();
}

main();
