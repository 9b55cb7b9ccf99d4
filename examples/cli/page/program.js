// A linked pair of shaders, with uniforms and attributes set by name.

class Program {
  #uniforms = new Map();

  constructor(gl, shader) {
    this.gl = gl;
    this.handle = gl.createProgram();
    this.#attach(gl.VERTEX_SHADER, VERTEX_PRELUDE + shader.vertex);
    this.#attach(gl.FRAGMENT_SHADER, FRAGMENT_PRELUDE + shader.fragment);
    gl.linkProgram(this.handle);
    if (!gl.getProgramParameter(this.handle, gl.LINK_STATUS)) {
      const logs = gl.getAttachedShaders(this.handle).map((part) => gl.getShaderInfoLog(part));
      throw new Error([gl.getProgramInfoLog(this.handle), ...logs].join("\n"));
    }
    for (let k = 0; k < gl.getProgramParameter(this.handle, gl.ACTIVE_UNIFORMS); ++k) {
      const { name, type } = gl.getActiveUniform(this.handle, k);
      this.#uniforms.set(name.replace("[0]", ""), this.#setter(name, type));
    }
  }

  /** Makes it current. Values for which it has no uniform are ignored. */
  use(values) {
    this.gl.useProgram(this.handle);
    for (const [name, value] of Object.entries(values)) {
      this.#uniforms.get(name)?.(value);
    }
  }

  /**
   * A vertex array of {name: [typed array, numbers per vertex]}. Integers are read as shares of
   * their range. With a divisor of 1, each entry serves one instance.
   */
  vertexArray(attributes, divisor = 0) {
    const gl = this.gl;
    const vertexArray = gl.createVertexArray();
    gl.bindVertexArray(vertexArray);
    for (const [name, [array, size]] of Object.entries(attributes)) {
      const location = gl.getAttribLocation(this.handle, name);
      const isFloat = array instanceof Float32Array;
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, array, gl.STATIC_DRAW);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, isFloat ? gl.FLOAT : gl.SHORT, !isFloat, 0, 0);
      gl.vertexAttribDivisor(location, divisor);
    }
    return vertexArray;
  }

  #attach(kind, source) {
    const shader = this.gl.createShader(kind);
    this.gl.shaderSource(shader, source);
    this.gl.compileShader(shader);
    this.gl.attachShader(this.handle, shader);
  }

  #setter(name, type) {
    const gl = this.gl;
    const location = gl.getUniformLocation(this.handle, name);
    return {
      [gl.FLOAT]: (value) => gl.uniform1f(location, value),
      [gl.FLOAT_VEC2]: (value) => gl.uniform2fv(location, value),
      [gl.FLOAT_VEC3]: (value) => gl.uniform3fv(location, value),
      [gl.FLOAT_MAT3]: (rows) => gl.uniformMatrix3fv(location, true, rows),
    }[type];
  }
}
