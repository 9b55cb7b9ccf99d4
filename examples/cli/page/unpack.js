// The arrays that packing.hpp writes: {type, bytes}, little-endian and in base 64.

const ARRAY_TYPES = { f32: Float32Array, i16: Int16Array, u16: Uint16Array, u32: Uint32Array };

/** The typed array, which is decoded when first asked for. */
function unpack(packed) {
  if (!packed.array) {
    const text = atob(packed.bytes);
    const bytes = new Uint8Array(text.length);
    for (let k = 0; k < text.length; ++k) {
      bytes[k] = text.charCodeAt(k);
    }
    packed.array = new ARRAY_TYPES[packed.type](bytes.buffer);
    packed.bytes = null;
  }
  return packed.array;
}
