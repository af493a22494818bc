import type { RgbaImage } from '../atlas/image.ts';
import type { Device } from '../gpu/device.ts';
import type { Uniforms } from '../gpu/program.ts';
import { TexturePool } from '../gpu/texture-pool.ts';
import { type CulledObjects, Painters } from '../layers/canvas.ts';
import type { Frame } from '../layers/frame.ts';
import { FrameBlock } from '../layers/frame-block.ts';
import { BACKDROP_COLOR, Sky, SPACE_COLOR } from '../layers/sky.ts';
import { Surface } from '../layers/surface/surface.ts';
import { DebugOverlay } from './debug-overlay.ts';
import { pickFeature } from './picking.ts';
import type { Scene } from './scene.ts';

export interface Stats {
  drawCalls: number;
  triangles: number;
  /** Held in buffers and textures. */
  gpuBytes: number;
  /** Terrain tiles that were drawn, and that were left out as off the screen or behind the horizon. */
  tiles: number;
  culledTiles: number;
  /** Objects of models that were drawn, and that each stage of culling left out. Merged ones count as one. */
  objects: number;
  culledObjects: CulledObjects;
  /** Loads that the view still waited for. */
  pending: number;
  /** Drawn since the viewer was made. */
  frames: number;
}

const NO_OBJECTS = { objects: 0, culledObjects: { frustum: 0, rooms: 0, backFace: 0, occlusion: 0, small: 0 } };

/** Draws a scene as it was last updated, and holds all that the GPU has of it. */
export class Renderer {
  stats: Stats = {
    drawCalls: 0,
    triangles: 0,
    gpuBytes: 0,
    tiles: 0,
    culledTiles: 0,
    ...NO_OBJECTS,
    pending: 0,
    frames: 0,
  };
  readonly painters: Painters;
  readonly #block: FrameBlock;
  readonly #surface: Surface;
  readonly #sky: Sky;
  readonly #overlay: DebugOverlay;

  constructor(
    readonly scene: Scene,
    readonly device: Device,
  ) {
    this.#block = new FrameBlock(device);
    this.#surface = new Surface(device);
    this.#sky = new Sky(device);
    this.painters = new Painters(
      device,
      () => scene.emit('change', undefined),
      (message) => scene.emit('warning', message),
      (x, y) => pickFeature(scene, this.painters, x, y)?.layer,
    );
    this.#overlay = new DebugOverlay(scene.screen);
  }

  /** Icons, labels and meshes that the last frame had to go without. */
  get pendingUploads(): number {
    return this.painters.all.reduce((sum, { pending = 0 }) => sum + pending, 0);
  }

  get isAnimating(): boolean {
    return this.painters.all.some(({ isAnimating }) => isAnimating);
  }

  /** Says whether the picture is as good as the scene's tiles allow. */
  draw(isThorough: boolean): boolean {
    const { scene, device, painters } = this;
    const frame = scene.frame(isThorough);
    if (!frame) return true;
    const { screen, tiles, isLocal, shownLayers } = scene;
    screen.fit();
    // The terrain's memory is better spent on models.
    if (isLocal && this.stats.tiles > 0)
      for (const each of device.resources) if (each instanceof TexturePool) each.release();
    device.beginFrame(screen.canvas.width, screen.canvas.height, isLocal ? BACKDROP_COLOR : SPACE_COLOR);
    const uniforms = isLocal ? {} : this.#drawGlobe(frame);
    painters.paint({ frame, tiles, uniforms, painters, budget: scene.memoryBudget }, shownLayers);
    this.#overlay.draw(tiles, frame.viewpoint, scene.debug);

    let tally = NO_OBJECTS;
    let { load } = this.#surface;
    for (const painter of painters.all) {
      tally = painter.tally ?? tally;
      load = Math.max(load, painter.load ?? 0);
    }
    this.stats = {
      drawCalls: device.drawCalls,
      triangles: device.triangles,
      gpuBytes: device.bytes,
      tiles: tiles.length,
      culledTiles: isLocal ? 0 : (scene.terrain.selection?.culled ?? 0),
      objects: tally.objects,
      culledObjects: tally.culledObjects,
      pending: scene.pending,
      frames: this.stats.frames + 1,
    };
    return isLocal || !(scene.adjustDetail(load) || this.#surface.hasBacklog);
  }

  atlasPages(): RgbaImage[] {
    return this.painters.all.flatMap((painter) => painter.atlasPages?.() ?? []);
  }

  dispose(): void {
    for (const painter of this.painters.all) painter.dispose?.();
    this.stats = { ...this.stats, gpuBytes: 0 };
  }

  #drawGlobe(frame: Frame): Uniforms {
    const { tiles, ground, surfaces, debug, memoryBudget } = this.scene;
    const surface = { tiles, ground, layers: surfaces, wireframe: !!debug.wireframe, tileEdges: !!debug.tileEdges };
    // The pools start afresh whenever they have to shrink, so they give way in large steps.
    const step = memoryBudget / 8;
    const taken = Math.round(this.painters.all.reduce((sum, { bytes = 0 }) => sum + bytes, 0) / step) * step;
    this.#block.set(frame);
    const uniforms = this.#surface.draw(frame, surface, Math.max(memoryBudget - taken, memoryBudget / 4));
    this.#sky.draw(frame);
    return uniforms;
  }
}
