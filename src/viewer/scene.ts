import type { Globe } from '../geo/globe.ts';
import type { Position } from '../geo/sector.ts';
import type { TimeRange } from '../geo/time.ts';
import { Emitter } from '../io/emitter.ts';
import { type Frame, type Site, viewProjectionOf } from '../layers/frame.ts';
import type { Layer } from '../layers/layer.ts';
import { LayerList } from '../layers/layer-list.ts';
import { SceneCamera } from '../layers/scene-camera.ts';
import type { Box } from '../math/box.ts';
import type { Ground } from '../terrain/ground.ts';
import type { DrawnTile } from '../terrain/select-tiles.ts';
import { Terrain } from '../terrain/terrain.ts';
import type { TileSource } from '../terrain/tile-source.ts';
import { Camera } from './camera/camera.ts';
import { focusSpacing } from './camera/pose.ts';
import type { DebugOptions } from './debug-overlay.ts';
import type { Earth } from './earth.ts';
import type { NavigationMode, Sun, World } from './options.ts';
import type { Screen } from './screen.ts';
import { anchorOf, globeShot, lightOf, nearPlaneOf, type Shot, sceneShot } from './shot.ts';
import { Thrift } from './thrift.ts';

/** Past this density, finer tiles cost memory and add nothing that an eye can see. */
const MAX_DETAIL_RATIO = 1.5;
/** How far an icon or a label may reach onto the screen from a place that is off it, in pixels. */
const MARGIN = 64;

/** All that is in the picture, and what a view of it needs loaded. */
export class Scene extends Emitter<{ progress: undefined; failure: unknown; change: undefined; warning: string }> {
  readonly camera: Camera;
  readonly localCamera = new SceneCamera();
  readonly layers = new LayerList();
  activeCamera: SceneCamera | undefined;
  world: World = 'globe';
  navigation: NavigationMode = 'orbit';
  culling = true;
  /** Around the models and panels that show. */
  bodies: Box[] = [];
  terrain: Terrain;
  earth: Earth | undefined;
  exaggeration = 1;
  shading = true;
  heightColors = true;
  sun: Sun | undefined;
  time: TimeRange | undefined;
  detail = 1;
  memoryBudget = 256 * 2 ** 20;
  debug: DebugOptions = {};
  readonly #groundAt = (position: Position, spacing?: number) => this.terrain.heightAt(position, spacing);
  #groundVersion = 0;
  /** Until a layer or the world changes. */
  #shown: { world: World; layers: Layer[] } | undefined;
  /** As the last update found them. */
  #surfaces: (Layer | 'ramp')[] = [];
  readonly #thrift = new Thrift();
  #latest: Shot | undefined;
  /** What culling goes by: the latest shot, unless it is frozen. */
  #chosen: Shot | undefined;

  constructor(
    readonly screen: Screen,
    readonly ground: Ground,
    globe: Globe,
  ) {
    super();
    this.terrain = this.#terrainOn(globe);
    ground.on('change', () => this.#groundVersion++);
    this.layers.on('change', () => {
      this.#shown = undefined;
    });
    this.localCamera.picture = screen;
    this.camera = new Camera({
      stage: (fieldOfView) => ({
        fieldOfView,
        globe: this.terrain.globe,
        exaggeration: this.exaggeration,
        width: screen.width,
        height: screen.height,
        groundAt: this.#groundAt,
      }),
      heightOf(sector) {
        const { min, max } = ground.elevation.extremes(sector);
        return (min + max) / 2;
      },
    });
  }

  set globe(globe: Globe) {
    if (globe.key === this.terrain.globe.key) return;
    this.terrain.dispose();
    this.terrain = this.#terrainOn(globe);
  }

  get isLocal(): boolean {
    return this.world === 'local';
  }

  /** The one that is looked through. */
  get viewingCamera(): Camera | SceneCamera {
    const { activeCamera } = this;
    return activeCamera?.mount?.(this.#site) ? activeCamera : this.isLocal ? this.localCamera : this.camera;
  }

  get shot(): Shot {
    const camera = this.viewingCamera;
    if (!(camera instanceof SceneCamera)) return globeShot(camera);
    camera.picture = this.screen;
    return sceneShot(camera, this.#site, this.camera.stage);
  }

  get tiles(): readonly DrawnTile[] {
    return this.isLocal ? [] : this.terrain.drawn;
  }

  get shownLayers(): Layer[] {
    if (this.#shown?.world !== this.world) {
      const canStand = ({ kind }: Layer) => !this.isLocal || kind === 'model' || kind === 'html';
      const layers = [...this.layers].filter((layer) => layer.visible && layer.opacity > 0 && canStand(layer));
      this.#shown = { world: this.world, layers };
    }
    return this.#shown.layers;
  }

  /** What is painted on the terrain, bottom first. */
  get surfaces(): readonly (Layer | 'ramp')[] {
    return this.debug.freeze ? this.#surfaceLayers() : this.#surfaces;
  }

  /** Whether the terrain has all that the view needs. */
  get isSettled(): boolean {
    return this.isLocal || this.terrain.isSettled;
  }

  /** Chooses the tiles for the camera as it is now, and starts to load what they lack. */
  update(): void {
    const { terrain } = this;
    this.camera.advance();
    const { shot } = this;
    this.#latest = shot;
    if (this.debug.freeze && this.#chosen?.camera === shot.camera && (this.isLocal || terrain.selection)) return;
    this.#chosen = shot;
    const { view, viewpoint, distance } = shot;
    const layers = this.shownLayers;
    this.bodies = [];
    this.#surfaces = [];
    const outlook = {
      isLocal: this.isLocal,
      globe: terrain.globe,
      exaggeration: this.exaggeration,
      groundAt: this.#groundAt,
      groundVersion: this.#groundVersion,
      viewpoint,
      view,
      time: this.time,
      isGroundSettled: this.isSettled,
      reserve: (box: Box) => void this.bodies.push(box),
    };
    for (const layer of layers) layer.update(outlook);
    if (this.isLocal) return;
    // Tiles stay in main memory for longer than on the GPU, and bring their heights along.
    terrain.budget = this.memoryBudget * 1.5;
    const sources: TileSource[] = [];
    let ceiling = 0;
    let margin = 0;
    for (const layer of layers) {
      ceiling = Math.max(ceiling, layer.top);
      if (layer.kind !== 'imagery') margin = MARGIN;
    }
    this.#surfaces = this.#surfaceLayers();
    for (const layer of this.#surfaces) if (layer !== 'ramp' && layer.source) sources.push(layer.source);
    terrain.select({
      viewpoint,
      eye: shot.eye,
      exaggeration: this.exaggeration,
      ceiling,
      margin,
      sources,
      detail: this.#fineness * this.#thrift.share,
      focus: { position: view, distance, spacing: focusSpacing(view.range, viewpoint.focalLength) },
    });
  }

  /** As of the last update, if there has been one. */
  frame(isThorough: boolean): Frame | undefined {
    const shot = this.#latest;
    if (!shot) return undefined;
    const { view, viewpoint } = shot;
    const site = this.#site;
    const near = nearPlaneOf(shot, site, this.bodies);
    const chosen = this.#chosen ?? shot;
    return {
      isLocal: site.isLocal,
      globe: site.globe,
      exaggeration: site.exaggeration,
      groundAt: site.groundAt,
      groundVersion: site.groundVersion,
      viewpoint,
      viewProjection: viewProjectionOf(viewpoint, near),
      near,
      anchor: anchorOf(viewpoint.eye, near),
      target: view,
      eyeHeight: shot.eye?.height ?? 0,
      metresPerPixel: view.range / viewpoint.focalLength,
      pixelRatio: this.screen.pixelRatio,
      light: this.shading ? lightOf(shot, this.sun, site.isLocal) : undefined,
      isThorough,
      culling: {
        isOn: this.culling,
        camera: chosen.camera,
        viewpoint: chosen.viewpoint,
        near: chosen === shot ? near : nearPlaneOf(chosen, site, this.bodies),
        detail: this.#fineness,
      },
    };
  }

  /** Takes the share of the memory budget that a frame needed. Says whether the detail has changed. */
  adjustDetail(load: number): boolean {
    return this.#thrift.adjust(load, this.#latest?.view.range ?? 0, this.terrain.isSettled);
  }

  /** The tiles, linked files and models that the view waits for. */
  get pending(): number {
    return this.shownLayers.reduce((sum, { pending }) => sum + pending, this.isLocal ? 0 : this.terrain.pending);
  }

  dispose(): void {
    this.terrain.dispose();
    this.earth?.elevation.dispose();
    this.earth = undefined;
  }

  get #site(): Site {
    return {
      isLocal: this.isLocal,
      globe: this.terrain.globe,
      exaggeration: this.exaggeration,
      groundAt: this.#groundAt,
      groundVersion: this.#groundVersion,
    };
  }

  get #fineness(): number {
    return this.detail * Math.min(this.screen.pixelRatio, MAX_DETAIL_RATIO);
  }

  #surfaceLayers(): (Layer | 'ramp')[] {
    const layers: (Layer | 'ramp')[] = this.earth ? [this.earth.imagery] : [];
    if (this.heightColors) layers.push('ramp');
    for (const { surfaces } of this.shownLayers) for (const surface of surfaces) layers.push(surface);
    return layers;
  }

  #terrainOn(globe: Globe): Terrain {
    const terrain = new Terrain(globe, this.ground);
    this.#groundVersion++;
    terrain.on('progress', () => {
      this.#groundVersion++;
      this.emit('progress', undefined);
    });
    terrain.on('failure', (error) => this.emit('failure', error));
    return terrain;
  }
}
