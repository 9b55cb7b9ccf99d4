// The 3D view: its canvas, and the marker, axes and ruler that lie over it.

class Stage {
  #canvas = byId("view");
  #renderer = null;
  #marked = null;
  #pending = false;

  /** `unit` is the model's length for a length of 1 in the scene. */
  constructor(scene, unit) {
    Object.assign(this, { scene, unit });
    this.camera = new Camera(() => this.redraw());
    setUpOrbit(this.#canvas, this.camera, () => this.reset());
    new ResizeObserver(() => this.redraw()).observe(this.#canvas);
    this.#canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault(); // Asks for the context to be restored.
      this.#use(null);
    });
    this.#canvas.addEventListener("webglcontextrestored", () => this.#connect());
    this.#connect();
  }

  reset() {
    this.#marked = null;
    this.camera.frame(
      this.scene.samplePoints(),
      this.#canvas.clientWidth / this.#canvas.clientHeight || 1,
    );
    this.homeReach = this.camera.reach;
  }

  /** Flies to a place and marks it. Without a `reach`, a part of the whole stays in view. */
  show(position, reach, label) {
    this.#marked = position;
    byId("marker-label").textContent = label;
    this.camera.flyTo(position, Math.min(reach || Infinity, 0.55 * this.homeReach));
    this.#canvas.scrollIntoView({ block: "nearest" });
  }

  /** Draws once in the next frame, however often it is called. */
  redraw() {
    if (!this.#pending) {
      this.#pending = true;
      requestAnimationFrame(() => {
        this.#pending = false;
        this.#renderer?.draw();
        this.#placeMarker();
        this.#turnAxes();
        this.#sizeRuler();
      });
    }
  }

  #connect() {
    this.#use(this.#canvas.getContext("webgl2"));
  }

  #use(gl) {
    this.#renderer = gl && new Renderer(gl, this.scene, this.camera);
    byId("no-webgl").hidden = Boolean(gl);
    byId("stage").classList.toggle("blind", !gl);
    this.redraw();
  }

  #placeMarker() {
    const marker = byId("marker");
    marker.hidden = !this.#marked;
    if (this.#marked) {
      const [x, y] = this.camera.project(this.#marked);
      const { clientWidth, clientHeight } = this.#canvas;
      marker.style.left = `${(clientWidth + x * clientHeight) / 2}px`;
      marker.style.top = `${((1 - y) * clientHeight) / 2}px`;
    }
  }

  #turnAxes() {
    const [right, up] = this.camera.axes;
    byId("axes")
      .querySelectorAll("g")
      .forEach(({ children: [line, label] }, k) => {
        line.setAttribute("x2", 18 * right[k]);
        line.setAttribute("y2", -18 * up[k]);
        label.setAttribute("x", 26 * right[k]);
        label.setAttribute("y", -26 * up[k]);
      });
  }

  /** The longest round length that takes at most 100 pixels. */
  #sizeRuler() {
    const perPixel = (2 * this.camera.reach * this.unit) / (this.#canvas.clientHeight || 1);
    const decade = 10 ** Math.floor(Math.log10(100 * perPixel));
    const length = decade * ([5, 2].find((step) => step * decade <= 100 * perPixel) ?? 1);
    byId("ruler").style.width = `${length / perPixel}px`;
    byId("ruler").textContent = rounded(length, 1);
  }
}
