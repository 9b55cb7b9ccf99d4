// GLSL for meshes, lines and points. Colours leave the shaders multiplied by their alpha.

const PAINT = { plain: 0, map: 1, stripes: 2 };

const VERTEX_PRELUDE = `#version 300 es
uniform mat3 rotation;
uniform vec3 target;
uniform vec2 viewport;  // in CSS pixels
uniform float reach;
uniform float stop;

// To the right, upwards and towards the viewer, in CSS pixels from the middle of the view.
vec3 toView(vec3 point) {
  return rotation * (point - target) * viewport.y / (2.0 * reach);
}

vec4 toClip(vec3 view) {
  float depth = view.z * 2.0 * reach / viewport.y + (rotation * target).z;
  return vec4(2.0 * view.xy / viewport, -depth / (1.1 + reach), 1.0);
}
`;

const FRAGMENT_PRELUDE = `#version 300 es
precision highp float;
uniform vec3 colour;
uniform float opacity;
out vec4 result;

// A key light, a fill light and the sky, all fixed to the camera.
vec3 lit(vec3 base, vec3 normal) {
  vec3 key = normalize(vec3(-0.45, 0.65, 0.62));
  float light = 0.26 + 0.12 * normal.y + 0.66 * max(dot(normal, key), 0.0)
              + 0.2 * max(dot(normal, normalize(vec3(0.7, -0.3, 0.6))), 0.0);
  float gloss = pow(max(dot(normal, normalize(key + vec3(0, 0, 1))), 0.0), 60.0);
  return min(sqrt(base * base * light + 0.22 * gloss), 1.0);
}
`;

const MESH_SHADER = {
  vertex: `
    uniform vec3 shift;
    in vec3 position;
    in vec3 normal;
    in vec2 value;  // its place on the ramp, and 1 if it is known
    out vec3 place;
    out vec3 facing;
    out vec2 reading;

    void main() {
      place = toView(position + shift);
      facing = rotation * normal;
      reading = value;
      gl_Position = toClip(place);
    }`,
  fragment: `
    uniform float paint;
    uniform vec3 ramp[7];
    in vec3 place;
    in vec3 facing;
    in vec2 reading;

    vec3 mapped() {
      float at = 6.0 * clamp(reading.x / max(reading.y, 1e-6), 0.0, 1.0);
      int below = min(int(at), 5);
      return reading.y < 0.5 ? vec3(0.55) : mix(ramp[below], ramp[below + 1], at - float(below));
    }

    // The mirror image of long lamps that lie around the view's horizontal axis.
    vec3 striped(vec3 normal) {
      float wave = sin(28.0 * atan(normal.y, normal.z));
      float edge = max(fwidth(wave), 1e-4);
      return mix(vec3(0.1), vec3(0.98), smoothstep(-edge, edge, wave));
    }

    void main() {
      vec3 facet = cross(dFdx(place), dFdy(place)) + vec3(0.0, 0.0, 1e-9);
      bool hasNormal = dot(facing, facing) > 0.0;
      vec3 normal = normalize(hasNormal ? (gl_FrontFacing ? facing : -facing) : facet);
      vec3 shade = lit(colour, normal);
      if (paint == ${PAINT.map}.0) {
        shade = mix(mapped(), lit(mapped(), normal), 0.6);
      } else if (paint == ${PAINT.stripes}.0) {
        shade = lit(striped(normal), normal);
      }
      // Like glass, a smooth surface is denser where it is seen edge-on.
      float density = hasNormal ? 1.0 / max(abs(normal.z), 0.25) : 1.0;
      float alpha = 1.0 - pow(max(1.0 - opacity, 1e-6), density);
      result = vec4(shade, 1.0) * alpha;
    }`,
};

// Each step of a line is one instance of a strip of four corners. A `life` is the number of the
// slider's stops at which the thing is present.
const LINE_SHADER = {
  vertex: `
    uniform float size;
    in vec3 start;
    in vec3 end;
    in vec2 lengths;  // along the line, to each end of the step
    in float life;
    out float along;
    flat out float present;

    void main() {
      present = float(stop < life);
      vec3 a = toView(start);
      vec3 b = toView(end);
      vec2 forward = normalize(b.xy - a.xy + 1e-9);
      float radius = size * mix(0.3, 0.5, present);
      float ahead = float(gl_VertexID / 2);
      float aside = float(gl_VertexID % 2) * 2.0 - 1.0;
      vec2 offset = aside * vec2(-forward.y, forward.x) + (ahead - 0.5) * forward;
      along = mix(lengths.x, lengths.y, ahead) * viewport.y / (2.0 * reach);
      gl_Position = toClip(mix(a, b, ahead) + radius * vec3(offset, 2.0));
    }`,
  fragment: `
    in float along;
    flat in float present;

    void main() {
      if (present == 0.0 && mod(along, 10.0) > 5.5) {
        discard;
      }
      result = vec4(colour, 1.0) * mix(0.75, 1.0, present) * opacity;
    }`,
};

const POINT_SHADER = {
  vertex: `
    uniform float size;
    uniform float density;
    in vec3 position;
    in float life;
    flat out float present;

    void main() {
      present = float(stop < life);
      gl_PointSize = size * density;
      gl_Position = toClip(toView(position) + vec3(0.0, 0.0, size));
    }`,
  fragment: `
    flat in float present;

    void main() {
      vec2 disc = (2.0 * gl_PointCoord - 1.0) * vec2(1.0, -1.0);
      float r = length(disc);
      float edge = fwidth(r);
      float alpha = 1.0 - smoothstep(1.0 - edge, 1.0, r);
      alpha *= max(present, smoothstep(0.62 - edge, 0.62, r));
      vec3 ball = lit(colour, vec3(disc, sqrt(max(1.0 - r * r, 0.0))));
      result = vec4(mix(colour, ball, 0.7 * present), 1.0) * alpha * opacity;
    }`,
};
