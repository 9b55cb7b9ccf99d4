// The threshold slider. It rests only on stops, of which every interval has at least one.

const GRADES = {
  none: ["Differs from the skeleton", ""],
  betti: ["Same numbers, other shape", "warn"],
  webbed: ["Matches, but webbed", "good"],
  faithful: ["Faithful", "good"],
};

/** The index of the item that costs least; -1 if every cost is infinite. */
function indexOfLeast(items, cost) {
  const costs = items.map(cost);
  const least = costs.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? costs.indexOf(least) : -1;
}

class Slider {
  #node = byId("slider");

  /** `onChange` gets the index of the stop, and that of the mesh to show or null. */
  constructor({ intervals, stops, start }, onChange) {
    Object.assign(this, { intervals, stops, onChange });
    byId("sweep").hidden = false;
    this.#node.setAttribute("aria-valuemin", stops[0].threshold);
    this.#node.setAttribute("aria-valuemax", stops.at(-1).threshold);
    this.#markMeshedStops();
    this.#listenToPointer();
    this.#listenToKeys();
    byId("previous").addEventListener("click", () => this.#skip(-1));
    byId("next").addEventListener("click", () => this.#skip(1));
    byId("restart").addEventListener("click", () => this.select(start));
    this.select(start);
  }

  select(index) {
    this.index = clamp(index, 0, this.stops.length - 1);
    const stop = this.stops[this.index];
    const shown = this.#nearestMeshed(stop);
    this.#showTopology(stop);
    this.#showMeshNote(stop, shown);
    this.onChange(this.index, shown?.mesh ?? null);
  }

  /** One in the same interval has the same topology, so it comes first. */
  #nearestMeshed(stop) {
    const distance = (other) =>
      Math.abs(other.at - stop.at) + (other.interval === stop.interval ? 0 : 1);
    return this.stops[
      indexOfLeast(this.stops, (other) => (other.mesh === null ? Infinity : distance(other)))
    ];
  }

  #showTopology(stop) {
    const { betti, certified, match, recommended, span } = this.intervals[stop.interval];
    const [grade, tone] = GRADES[match];
    const isGraded = certified || match !== "none";
    const remarks = [
      isGraded && grade,
      recommended && "recommended",
      !certified && "not certified",
    ].filter(Boolean);
    byId("thumb").style.left = `${100 * stop.at}%`;
    byId("threshold").textContent = stop.text;
    betti.forEach((count, k) => (byId(`betti-${k}`).textContent = certified ? count : `${count}?`));
    showBadge(byId("grade"), remarks.join(" · "), certified ? tone : "warn");
    byId("interval").textContent = `${certified ? "Proven" : "Not proven"} from ${span}.`;
    this.#node.setAttribute("aria-valuenow", stop.threshold);
    this.#node.setAttribute(
      "aria-valuetext",
      `${stop.text}: pieces ${betti[0]}, loops ${betti[1]}, voids ${betti[2]}. ${remarks.join(", ")}. ${stop.note}`,
    );
  }

  #showMeshNote(stop, shown) {
    const elsewhere = shown?.interval === stop.interval ? "" : ", in another interval";
    const substitute =
      shown && shown !== stop ? ` Shown: the surface at ${shown.text}${elsewhere}.` : "";
    byId("mesh-note").textContent = stop.note + substitute;
    byId("mesh-note").className = shown === stop ? "" : "warn";
  }

  /** Moves to the middle stop of a neighbouring interval. */
  #skip(direction) {
    const interval = this.stops[this.index].interval + direction;
    const inside = this.stops.filter((stop) => stop.interval === interval);
    if (inside.length > 0) {
      this.select(this.stops.indexOf(inside[Math.floor(inside.length / 2)]));
    }
  }

  #markMeshedStops() {
    for (const stop of this.stops.filter(({ mesh }) => mesh !== null)) {
      const mark = element("i");
      mark.style.left = `${100 * stop.at}%`;
      byId("track").append(mark);
    }
  }

  /** The pointer chooses the interval that it is over, and the nearest stop in that. */
  #listenToPointer() {
    const follow = (event) => {
      const track = byId("track").getBoundingClientRect();
      const at = clamp((event.clientX - track.left) / track.width, 0, 1);
      const interval = this.intervals.findLastIndex(({ from }) => from <= at);
      this.select(
        indexOfLeast(this.stops, (stop) =>
          stop.interval === interval ? Math.abs(stop.at - at) : Infinity,
        ),
      );
    };
    this.#node.addEventListener("pointerdown", (event) => {
      this.#node.setPointerCapture(event.pointerId);
      follow(event);
    });
    this.#node.addEventListener("pointermove", (event) => {
      if (this.#node.hasPointerCapture(event.pointerId)) {
        follow(event);
      }
    });
  }

  #listenToKeys() {
    const step = (by) => () => this.select(this.index + by);
    onKeys(this.#node, {
      ArrowLeft: step(-1),
      ArrowDown: step(-1),
      ArrowRight: step(1),
      ArrowUp: step(1),
      PageDown: () => this.#skip(-1),
      PageUp: () => this.#skip(1),
      Home: step(-Infinity),
      End: step(Infinity),
    });
  }
}
