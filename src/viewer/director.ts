import { nextTask } from '../io/concurrency.ts';
import type { Emitter } from '../io/emitter.ts';
import { FrameLoop } from './frame-loop.ts';
import type { ViewerEvents } from './options.ts';
import type { Renderer } from './renderer.ts';
import type { Scene } from './scene.ts';

/** How long `idle` waits for a lost context, in milliseconds. */
const PATIENCE = 5000;

/** Decides when a scene is updated and drawn, and knows when it has nothing left to wait for. */
export class Director {
  readonly #loop = new FrameLoop({ update: () => this.#update(), draw: () => this.#draw() });
  #tasks = 0;
  #reportedProgress = 0;
  #isStale = true;
  #isThorough = false;
  /** Whether the view had all that it needs, at the last update. */
  #isReady = false;

  readonly scene: Scene;

  constructor(
    readonly renderer: Renderer,
    readonly events: Pick<Emitter<ViewerEvents>, 'emit'>,
    readonly signal: AbortSignal,
  ) {
    const { scene } = renderer;
    this.scene = scene;
    signal.addEventListener('abort', () => this.#loop.stop());
    const changing: Pick<Emitter<{ change: undefined }>, 'on'>[] = [
      scene,
      scene.ground,
      scene.layers,
      scene.camera,
      scene.localCamera,
    ];
    for (const source of changing) source.on('change', () => this.invalidate());
    renderer.device.on('restored', () => this.invalidate());
    scene.on('progress', () => this.#loop.progress());
  }

  /** The scene, with its tiles and layers up to date with every change so far. */
  get current(): Scene {
    if (this.#isStale) this.#update();
    return this.scene;
  }

  invalidate(): void {
    this.#isStale = true;
    this.#loop.invalidate();
  }

  /** A thorough frame uploads all that is ready, and is drawn even out of sight. */
  drawNow(isThorough: boolean): void {
    if (this.signal.aborted) return;
    this.#update();
    this.#isThorough = isThorough;
    this.#loop.drawNow();
  }

  /** Makes `idle` wait for a task. */
  async track<Result>(task: Promise<Result>): Promise<Result> {
    this.#tasks++;
    this.#loop.progress();
    try {
      return await task;
    } finally {
      this.#tasks--;
      this.invalidate();
    }
  }

  async idle(): Promise<void> {
    const { scene } = this;
    scene.terrain.retry();
    let lostSince = Number.POSITIVE_INFINITY;
    let isUpdated = false;
    await nextTask();
    while (!this.signal.aborted) {
      const { isLost } = this.renderer.device;
      lostSince = isLost ? Math.min(lostSince, performance.now()) : Number.POSITIVE_INFINITY;
      scene.screen.measure();
      const canDraw = !isLost || performance.now() - lostSince > PATIENCE;
      // Each update may spend its slice on meshes, and two in a row would hold up the page for twice as long.
      if (!isUpdated || this.#isStale) this.#update();
      if (this.#isReady && canDraw) {
        this.#loop.settle();
        this.drawNow(true);
        const uploads = isLost ? 0 : this.renderer.pendingUploads;
        if (!this.#isStale && this.#tasks === 0 && scene.isSettled && scene.pending + uploads === 0) return;
      }
      isUpdated = await this.#loop.nextTurn();
    }
  }

  #update(): boolean {
    if (this.signal.aborted) return true;
    const { scene } = this;
    scene.update();
    this.#isStale = false;
    const pending = this.#tasks + scene.pending;
    if (pending !== this.#reportedProgress) this.events.emit('progress', pending);
    this.#reportedProgress = pending;
    this.#isReady =
      !scene.camera.isFlying && (scene.debug.freeze ? this.#tasks === 0 : pending === 0 && scene.isSettled);
    return this.#isReady;
  }

  #draw(): boolean {
    const { scene, renderer } = this;
    if (renderer.device.isLost || !(scene.screen.isInSight || this.#isThorough)) return scene.camera.isFlying;
    if (!renderer.draw(this.#isThorough)) this.#isStale = true;
    this.#isThorough = false;
    this.events.emit('frame', renderer.stats);
    return this.#isStale || scene.camera.isFlying || renderer.isAnimating;
  }
}
