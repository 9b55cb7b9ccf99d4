// Moves the camera by mouse, touch, keyboard and buttons.

function orbitByPointer(canvas, camera) {
  const pointers = new Map();
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) {
      return;
    }
    pointers.set(event.pointerId, event);
    const across = (2 * (event.clientX - last.clientX)) / canvas.clientHeight;
    const upwards = (2 * (last.clientY - event.clientY)) / canvas.clientHeight;
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) {
      const gap = (pointer) =>
        Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY) || 1;
      camera.zoom(gap(event) / gap(last));
      camera.pan(across / 2, upwards / 2);
    } else if (event.shiftKey || event.buttons > 1) {
      camera.pan(across, upwards);
    } else {
      camera.turn(2 * across, 2 * upwards);
    }
  });
}

/** Zooms about the point under the pointer. */
function zoomByWheel(canvas, camera) {
  const zoom = (event) => {
    event.preventDefault();
    const across = (2 * event.offsetX - canvas.clientWidth) / canvas.clientHeight;
    const upwards = 1 - (2 * event.offsetY) / canvas.clientHeight;
    const pixels =
      event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    camera.pan(-across, -upwards);
    camera.zoom(Math.exp(-0.002 * pixels));
    camera.pan(across, upwards);
  };
  canvas.addEventListener("wheel", zoom, { passive: false });
}

function setUpOrbit(canvas, camera, reset) {
  const nudge = (x, y) => (event) => (event.shiftKey ? camera.pan(x, y) : camera.turn(x, y));
  const zoomIn = () => camera.zoom(1.25);
  const zoomOut = () => camera.zoom(0.8);
  onKeys(canvas, {
    ArrowLeft: nudge(-0.12, 0),
    ArrowRight: nudge(0.12, 0),
    ArrowUp: nudge(0, 0.12),
    ArrowDown: nudge(0, -0.12),
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    Home: reset,
  });
  byId("zoom-in").addEventListener("click", zoomIn);
  byId("zoom-out").addEventListener("click", zoomOut);
  byId("home").addEventListener("click", reset);
  orbitByPointer(canvas, camera);
  zoomByWheel(canvas, camera);
}
