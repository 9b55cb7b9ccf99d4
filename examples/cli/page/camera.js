// An orthographic camera. The scene lies within the unit ball.

function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function cross(a, b) {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** s a + t b */
function combine(s, a, t, b) {
  return a.map((x, k) => s * x + t * b[k]);
}

/** The middle and half the width of the points' shadow on a direction. */
function spread(points, direction) {
  let [least, most] = [Infinity, -Infinity];
  for (const point of points) {
    least = Math.min(least, dot(point, direction));
    most = Math.max(most, dot(point, direction));
  }
  return points.length > 0
    ? { middle: (least + most) / 2, half: (most - least) / 2 }
    : { middle: 0, half: 1 };
}

class Camera {
  /** Right, up and towards the viewer. */
  axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  target = [0, 0, 0];
  /** Half the height of the view. */
  reach = 1;
  #flight = 0;

  constructor(onChange) {
    this.onChange = onChange;
  }

  /** Looks at the broad side of the points, a little askew, and fills the view with them. */
  frame(points, aspect) {
    const world = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const width = (axis) => Number(spread(points, axis).half.toPrecision(1));
    const [, up, out] = world.sort((a, b) => width(b) - width(a));
    this.axes = [cross(up, out), up, out];
    this.turn(-0.3, -0.45);
    const spans = this.axes.map((axis) => spread(points, axis));
    this.target = this.axes.reduce(
      (sum, axis, k) => combine(1, sum, spans[k].middle, axis),
      [0, 0, 0],
    );
    this.reach = 1.2 * Math.max(spans[0].half / aspect, spans[1].half) || 1;
    this.#moved();
  }

  /** Turns the scene to the right and upwards, in radians. */
  turn(across, upwards) {
    this.#rotate(0, across);
    this.#rotate(1, upwards);
    this.#moved();
  }

  /** Moves the scene to the right and upwards, in half heights of the view. */
  pan(across, upwards) {
    const shift = combine(across, this.axes[0], upwards, this.axes[1]);
    this.target = combine(1, this.target, -this.reach, shift);
    this.#moved();
  }

  zoom(factor) {
    this.reach = clamp(this.reach / factor, 1e-6, 20);
    this.#moved();
  }

  flyTo(target, reach) {
    cancelAnimationFrame(this.#flight);
    const from = { target: this.target, reach: this.reach, time: performance.now() };
    const duration = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 450;
    const step = () => {
      const time = duration > 0 ? Math.min((performance.now() - from.time) / duration, 1) : 1;
      const share = time * time * (3 - 2 * time);
      this.target = combine(1 - share, from.target, share, target);
      this.reach = (1 - share) * from.reach + share * reach;
      this.onChange();
      this.#flight = time < 1 ? requestAnimationFrame(step) : 0;
    };
    step();
  }

  /** Where a point appears, to the right of and above the middle, in half heights. */
  project(point) {
    const offset = combine(1, point, -1, this.target);
    return [0, 1].map((k) => dot(offset, this.axes[k]) / this.reach);
  }

  #rotate(k, angle) {
    const [side, out] = [this.axes[k], this.axes[2]];
    this.axes[k] = combine(Math.cos(angle), side, Math.sin(angle), out);
    this.axes[2] = combine(-Math.sin(angle), side, Math.cos(angle), out);
  }

  #moved() {
    cancelAnimationFrame(this.#flight);
    this.onChange();
  }
}
