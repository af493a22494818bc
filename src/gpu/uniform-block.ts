import { type Device, Resource } from './device.ts';

/** The numbers of the one uniform block that a program may declare. They are sent once, and every program sees them. */
export class UniformBlock extends Resource<WebGLBuffer> {
  readonly #floats: Float32Array;

  constructor(device: Device, length: number) {
    super(device);
    this.#floats = new Float32Array(length);
  }

  /** The second list follows the first. */
  upload(head: ArrayLike<number>, rest: ArrayLike<number>): void {
    if (!this.handle) return;
    const { gl } = this.device;
    this.#floats.set(head);
    this.#floats.set(rest, head.length);
    gl.bufferSubData(gl.UNIFORM_BUFFER, 0, this.#floats);
  }

  protected create(gl: WebGL2RenderingContext): WebGLBuffer {
    const buffer = gl.createBuffer();
    // Nothing else uses this target, so the buffer stays bound. Programs read binding 0 unless they are told otherwise.
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, buffer);
    this.bytes = this.#floats.byteLength;
    gl.bufferData(gl.UNIFORM_BUFFER, this.bytes, gl.DYNAMIC_DRAW);
    return buffer;
  }
}
