// Draws a scene with WebGL 2. Geometry goes to the GPU when it is first shown.

/** For each vertex, its place on the ramp and 1; or 0 and 0 if it has no value. */
function readings(places) {
  const pairs = new Float32Array(2 * places.length);
  places.forEach((place, k) => {
    if (!Number.isNaN(place)) {
      pairs[2 * k] = place;
      pairs[2 * k + 1] = 1;
    }
  });
  return pairs;
}

class Renderer {
  #vertexArrays = new Map();

  constructor(gl, scene, camera) {
    Object.assign(this, { gl, scene, camera });
    this.meshes = new Program(gl, MESH_SHADER);
    this.lines = new Program(gl, LINE_SHADER);
    this.points = new Program(gl, POINT_SHADER);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthFunc(gl.LEQUAL);
  }

  draw() {
    const layers = this.scene.visibleLayers;
    const withMeshes = layers.filter((layer) => layer.meshes.length > 0);
    const solids = withMeshes.filter((layer) => layer.opacity === 1);
    const [skin, ...inner] = withMeshes.filter((layer) => layer.opacity < 1);
    this.#beginFrame();
    solids.forEach((layer) => this.#drawMeshes(layer, true, 1));
    this.gl.depthMask(false);
    this.#drawMarks(layers, 1);
    withMeshes.forEach((layer) => this.#drawMeshes(layer, false, 0.2 * layer.opacity));
    inner.forEach((layer) => this.#drawMeshes(layer, true, layer.opacity));
    if (skin) {
      this.#drawSkin(skin);
    }
    this.#reviveMarks(layers, solids.length > 0);
  }

  /** Gives lines and points back their colour: all of it in front of the surface, most behind. */
  #reviveMarks(layers, hasSolids) {
    const gl = this.gl;
    const seenThrough = layers.filter((layer) => !hasSolids || layer.role === "defect");
    gl.depthFunc(gl.GREATER);
    this.#drawMarks(seenThrough, 0.6);
    gl.depthFunc(gl.LEQUAL);
    this.#drawMarks(layers, 1);
  }

  #drawMarks(layers, opacity) {
    this.lines.use({ opacity });
    layers.filter((layer) => layer.lines).forEach((layer) => this.#drawLines(layer));
    this.points.use({ opacity });
    layers.filter((layer) => layer.points).forEach((layer) => this.#drawPoints(layer));
  }

  #beginFrame() {
    const { gl, camera } = this;
    const { clientWidth, clientHeight } = gl.canvas;
    const [width, height] = [clientWidth, clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (gl.canvas.width !== width || gl.canvas.height !== height) {
      Object.assign(gl.canvas, { width, height });
    }
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    for (const program of [this.meshes, this.lines, this.points]) {
      program.use({
        rotation: camera.axes.flat(),
        target: camera.target,
        reach: camera.reach,
        viewport: [clientWidth, clientHeight],
        density: devicePixelRatio,
        stop: this.scene.stop,
      });
    }
  }

  /** All its walls faintly, so that voids show, and then the nearest alone: no sorting is needed. */
  #drawSkin(layer) {
    const gl = this.gl;
    this.#drawMeshes(layer, true, 0.25 * layer.opacity);
    gl.depthMask(true);
    gl.colorMask(false, false, false, false);
    this.#drawMeshes(layer, true, 1);
    gl.colorMask(true, true, true, true);
    gl.depthMask(false);
    this.#drawMeshes(layer, true, layer.opacity ** 1.5);
  }

  /** Those of the layer's meshes that are present at this stop, or those that are absent. */
  #drawMeshes(layer, present, opacity) {
    const { map, stripes } = this.scene.colouring;
    const otherwise = stripes && layer.reflectionLines ? PAINT.stripes : PAINT.plain;
    const shift = layer.shift.map((x) => -this.scene.closed * x);
    this.meshes.use({ colour: roleColour(layer.role), opacity, shift });
    if (map) {
      this.meshes.use({ ramp: RAMPS[map.scale].flatMap(rgb) });
    }
    for (const mesh of this.scene.meshesOf(layer)) {
      if (present === this.scene.stop < mesh.life) {
        const values = mesh.maps.find((entry) => entry.name === map?.name)?.values;
        this.meshes.use({ paint: values ? PAINT.map : otherwise });
        this.#drawTriangles(mesh, values);
      }
    }
  }

  #drawTriangles(mesh, values) {
    const gl = this.gl;
    const corners = unpack(mesh.corners);
    this.#bind(values ?? mesh, () => {
      const vertexArray = this.meshes.vertexArray({
        position: [unpack(mesh.positions), 3],
        ...(mesh.normals && { normal: [unpack(mesh.normals), 3] }),
        ...(values && { value: [readings(unpack(values)), 2] }),
      });
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, corners, gl.STATIC_DRAW);
      return vertexArray;
    });
    const type = corners instanceof Uint16Array ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT;
    gl.drawElements(gl.TRIANGLES, corners.length, type, 0);
  }

  #drawLines({ lines, role }) {
    const lives = unpack(lines.lives);
    const attributes = {
      start: [unpack(lines.starts), 3],
      end: [unpack(lines.ends), 3],
      lengths: [unpack(lines.lengths), 2],
      life: [lives, 1],
    };
    this.lines.use({ colour: roleColour(role), size: role === "skeleton" ? 1.6 : 2.6 });
    this.#bind(lines, () => this.lines.vertexArray(attributes, 1));
    this.gl.drawArraysInstanced(this.gl.TRIANGLE_STRIP, 0, 4, lives.length);
  }

  #drawPoints({ points, role }) {
    const lives = unpack(points.lives);
    const attributes = { position: [unpack(points.positions), 3], life: [lives, 1] };
    this.points.use({ colour: roleColour(role), size: role === "skeleton" ? 6 : 12 });
    this.#bind(points, () => this.points.vertexArray(attributes));
    this.gl.drawArrays(this.gl.POINTS, 0, lives.length);
  }

  #bind(key, upload) {
    if (!this.#vertexArrays.has(key)) {
      this.#vertexArrays.set(key, upload());
    }
    this.gl.bindVertexArray(this.#vertexArrays.get(key));
  }
}
