import { Emitter } from '../io/emitter.ts';
import { TerrellaError } from '../io/errors.ts';

/** What a resource shows the device. */
interface Tracked {
  readonly bytes: number;
  forget(): void;
}

export interface DrawState {
  /** Both lay premultiplied colours over the picture. What is `solid` also hides what is drawn behind it later. */
  blend?: 'over' | 'solid';
  /** The winding of the triangles that face the eye. */
  front?: 'counterclockwise' | 'clockwise';
  /** By default the front if that is given, and otherwise both. */
  shows?: 'front' | 'back' | 'both';
}

/** How long the browser gets to restore a context by itself before it is asked to, in milliseconds. */
const RESTORE_DELAY = 1000;

/** A WebGL2 context that counts its work and survives being lost. */
export class Device extends Emitter<{ lost: undefined; restored: undefined }> {
  readonly gl: WebGL2RenderingContext;
  readonly resources = new Set<Tracked>();
  /** Since the frame began. */
  drawCalls = 0;
  triangles = 0;
  readonly #listeners = new AbortController();
  readonly #loser: WEBGL_lose_context | null;
  #restoreTimer: ReturnType<typeof setTimeout> | undefined;
  /** A context reports itself restored before the event comes, when old handles are still about. */
  #awaitsRestore = false;
  /** What the context was last told. */
  #state: DrawState | undefined;
  #canvasSetUp: { width: number; height: number; background: readonly number[] } | undefined;

  constructor(
    readonly canvas: HTMLCanvasElement,
    antialias: boolean,
  ) {
    super();
    const gl = canvas.getContext('webgl2', { antialias, alpha: false, powerPreference: 'high-performance' });
    if (!gl)
      throw new TerrellaError(
        'unavailable',
        'This browser has no WebGL2. Turn on hardware acceleration, or try another browser.',
      );
    this.gl = gl;
    this.#loser = gl.getExtension('WEBGL_lose_context');

    const { signal } = this.#listeners;
    const onLost = (event: Event) => {
      event.preventDefault();
      this.#awaitsRestore = true;
      for (const resource of this.resources) resource.forget();
      this.#restoreTimer = setTimeout(() => this.#loser?.restoreContext(), RESTORE_DELAY);
      this.emit('lost', undefined);
    };
    const onRestored = () => {
      clearTimeout(this.#restoreTimer);
      this.#awaitsRestore = false;
      this.#state = undefined;
      this.#canvasSetUp = undefined;
      // Whatever was made while the context was away is no more valid than what it lost.
      for (const resource of this.resources) resource.forget();
      this.emit('restored', undefined);
    };
    canvas.addEventListener('webglcontextlost', onLost, { signal });
    canvas.addEventListener('webglcontextrestored', onRestored, { signal });
  }

  get isLost(): boolean {
    return this.#awaitsRestore || this.gl.isContextLost();
  }

  /** Held in buffers and textures. */
  get bytes(): number {
    let total = 0;
    for (const resource of this.resources) total += resource.bytes;
    return total;
  }

  /** The size is that of the canvas. */
  beginFrame(width: number, height: number, background: readonly number[]): void {
    const { gl } = this;
    this.drawCalls = 0;
    this.triangles = 0;
    const last = this.#canvasSetUp;
    const isSetUp = last?.width === width && last.height === height && last.background === background;
    if (isSetUp) this.#wipe();
    // A canvas that is too large for the device gets a smaller buffer.
    else this.clear(gl.drawingBufferWidth, gl.drawingBufferHeight, background);
    this.#canvasSetUp ??= { width, height, background };
  }

  /** Starts a picture in whatever is being drawn into. */
  clear(width: number, height: number, [red, green, blue]: readonly number[]): void {
    this.#canvasSetUp = undefined;
    this.gl.viewport(0, 0, width, height);
    this.gl.clearColor(red, green, blue, 1);
    this.#wipe();
  }

  /** Sets how triangles meet the picture. They are always tested against the depth buffer. */
  setState({ blend, front: given, shows = given ? 'front' : 'both' }: DrawState): void {
    const front = given ?? 'counterclockwise';
    const { gl } = this;
    const last = this.#state;
    if (last && last.blend === blend && last.front === front && last.shows === shows) return;
    this.#state = { blend, front, shows };
    if (!last) {
      gl.enable(gl.DEPTH_TEST);
      gl.depthFunc(gl.LEQUAL);
      gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    }
    if (!last || last.blend !== blend) {
      gl.depthMask(blend !== 'over');
      gl[blend ? 'enable' : 'disable'](gl.BLEND);
    }
    if (last?.shows !== shows) gl[shows === 'both' ? 'disable' : 'enable'](gl.CULL_FACE);
    if (shows !== 'both') gl.cullFace(shows === 'back' ? gl.FRONT : gl.BACK);
    // Shaders may ask which side shows, even when both do.
    if (!last || last.front !== front) gl.frontFace(front === 'clockwise' ? gl.CW : gl.CCW);
  }

  /** Giving the context up frees all that is in it at once, and makes room: browsers allow only a few. */
  dispose(): void {
    this.#listeners.abort();
    clearTimeout(this.#restoreTimer);
    for (const resource of this.resources) resource.forget();
    this.resources.clear();
    if (!this.gl.isContextLost()) this.#loser?.loseContext();
  }

  #wipe(): void {
    const { gl } = this;
    // Depth is cleared only while it may be written.
    this.setState({ front: 'counterclockwise' });
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  }
}

/** Something on the GPU. It is made on first use from data that stays on the CPU, and again after a lost context. */
export abstract class Resource<Handle> implements Tracked {
  bytes = 0;
  #handle: Handle | undefined;

  constructor(readonly device: Device) {
    device.resources.add(this);
  }

  get handle(): Handle {
    this.#handle ??= this.create(this.device.gl);
    return this.#handle;
  }

  forget(): void {
    this.#handle = undefined;
    this.bytes = 0;
  }

  /** Frees its memory until it is next used. */
  release(): void {
    if (this.#handle !== undefined) this.destroy(this.device.gl, this.#handle);
    this.forget();
  }

  dispose(): void {
    this.release();
    this.device.resources.delete(this);
  }

  protected abstract create(gl: WebGL2RenderingContext): Handle;

  /** Needed only by what does not last as long as its device. */
  protected destroy(_gl: WebGL2RenderingContext, _handle: Handle): void {}
}
