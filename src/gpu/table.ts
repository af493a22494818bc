import { Resource } from './device.ts';

const WIDTH = 1024;
/** What every WebGL2 context has room for. */
export const MOST_ENTRIES = WIDTH * 2048;

/** For shaders: the four numbers at an index of a table. */
export const TABLE_GLSL = /* glsl */ `
vec4 entry(sampler2D table, int index) {
  return texelFetch(table, ivec2(index % ${WIDTH}, index / ${WIDTH}), 0);
}`;

/** A list of four numbers at a time that shaders can read. Unlike uniforms, it has no limit worth the name. */
export class Table extends Resource<WebGLTexture> {
  #values = new Float32Array(WIDTH * 4);
  /** No entry from this one on has changed since the last upload. */
  #changedEnd = 0;

  set(index: number, x: number, y: number, z: number, w: number): void {
    const at = index * 4;
    const { fround } = Math;
    let values = this.#values;
    const isSame = values[at] === fround(x) && values[at + 1] === fround(y) && values[at + 2] === fround(z);
    if (isSame && values[at + 3] === fround(w)) return;
    values = this.#reach(index + 1);
    values[at] = x;
    values[at + 1] = y;
    values[at + 2] = z;
    values[at + 3] = w;
  }

  /** Sets so many entries from the numbers at `from` in a list. */
  copy(index: number, source: Float32Array, from: number, entries: number): void {
    const values = this.#reach(index + entries);
    for (let n = 0; n < entries * 4; n++) values[index * 4 + n] = source[from + n];
  }

  /** Sends what has changed. */
  upload(): WebGLTexture {
    if (this.#changedEnd === 0 && this.bytes > 0) return this.handle;
    const { gl } = this.device;
    gl.bindTexture(gl.TEXTURE_2D, this.handle);
    if (this.bytes !== this.#values.byteLength) {
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, WIDTH, this.#values.length / 4 / WIDTH, 0, gl.RGBA, gl.FLOAT, null);
      this.bytes = this.#values.byteLength;
      this.#changedEnd = this.#values.length / 4;
    }
    const width = Math.min(this.#changedEnd, WIDTH);
    const rows = Math.ceil(this.#changedEnd / WIDTH);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, rows, gl.RGBA, gl.FLOAT, this.#values);
    this.#changedEnd = 0;
    return this.handle;
  }

  #reach(end: number): Float32Array<ArrayBuffer> {
    while (end * 4 > this.#values.length) {
      const larger = new Float32Array(this.#values.length * 2);
      larger.set(this.#values);
      this.#values = larger;
    }
    if (end > this.#changedEnd) this.#changedEnd = end;
    return this.#values;
  }

  protected create(gl: WebGL2RenderingContext): WebGLTexture {
    return createDataTexture(gl);
  }

  protected override destroy(gl: WebGL2RenderingContext, texture: WebGLTexture): void {
    gl.deleteTexture(texture);
  }
}

/** A texture for `texelFetch`, which needs only not to ask for mipmaps or filtering. */
export function createDataTexture(gl: WebGL2RenderingContext): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  return texture;
}
