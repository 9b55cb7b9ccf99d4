// What is shown now: the layers, the slider's stop and the colouring.

class Scene {
  /** The index of the slider's stop, and of the mesh that stands for it. */
  stop = 0;
  stopMesh = null;
  /** {map} for a colour map, {stripes: true} for reflection lines, or neither. */
  colouring = {};
  /** From 0, where the layers are drawn apart, to 1, where they are in their true places. */
  closed = 0;

  constructor(layers) {
    this.layers = layers;
  }

  get visibleLayers() {
    return this.layers.filter((layer) => layer.visible);
  }

  meshesOf(layer) {
    return layer.meshes.filter((_, k) => !layer.followsSlider || k === this.stopMesh);
  }

  /** Some thousands of the points that are shown. */
  samplePoints() {
    const arrays = this.visibleLayers.flatMap((layer) => [
      ...this.meshesOf(layer).map((mesh) => mesh.positions),
      layer.lines?.starts,
      layer.lines?.ends,
      layer.points?.positions,
    ]);
    const points = [];
    for (const array of arrays.filter(Boolean).map(unpack)) {
      const stride = 3 * Math.ceil(array.length / 12000);
      for (let k = 0; k < array.length; k += stride) {
        points.push([array[k], array[k + 1], array[k + 2]]);
      }
    }
    return points;
  }
}
