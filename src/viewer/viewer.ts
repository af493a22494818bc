import type { RgbaImage } from '../atlas/image.ts';
import type { CompoundElevationModel } from '../elevation/compound-model.ts';
import type { ElevationModel } from '../elevation/elevation-model.ts';
import { type Ellipsoid, WGS84 } from '../geo/ellipsoid.ts';
import { FlatGlobe } from '../geo/flat-globe.ts';
import type { Globe } from '../geo/globe.ts';
import type { ProjectionDefinition } from '../geo/projections/projection.ts';
import type { Position } from '../geo/sector.ts';
import type { TimeRange } from '../geo/time.ts';
import { Device } from '../gpu/device.ts';
import { lazily } from '../io/concurrency.ts';
import { Emitter } from '../io/emitter.ts';
import { TerrellaError } from '../io/errors.ts';
import type { Source } from '../io/file-ref.ts';
import type { LayerList } from '../layers/layer-list.ts';
import type { ModelLayer } from '../layers/models/model-layer.ts';
import { SceneCamera } from '../layers/scene-camera.ts';
import type { Pixel } from '../math/rect.ts';
import type { Vec3 } from '../math/vector.ts';
import type { CheckedView, SavedView } from '../state/saved-view.ts';
import { Ground } from '../terrain/ground.ts';
import type { TileGeometry } from '../terrain/tile-geometry.ts';
import { Balloon } from './balloons.ts';
import type { Camera } from './camera/camera.ts';
import { takeHelm } from './camera/helm.ts';
import type { DebugOptions } from './debug-overlay.ts';
import { Director } from './director.ts';
import { EARTH_CREDIT, loadEarth } from './earth.ts';
import { hostLayers } from './layer-host.ts';
import { Notices } from './notices.ts';
import type { Opened, OpenOptions } from './open/open-sources.ts';
import type { NavigationMode, Sun, ViewerEvents, ViewerOptions, World } from './options.ts';
import { paintersOf } from './painters-of.ts';
import { pickFeature, pickGround, project } from './picking.ts';
import { type PickedFeature, watchPointer } from './pointing.ts';
import { ProjectionChoice } from './projection-choice.ts';
import { Renderer, type Stats } from './renderer.ts';
import { Scene } from './scene.ts';
import { Screen } from './screen.ts';
import { placeAmongMaps, showOpened } from './show-opened.ts';
import type { Restored, RestoreViewOptions, SaveViewOptions } from './state/options.ts';
import { Workers } from './workers.ts';

/**
 * A globe, or a plain 3D scene, in an element of the page.
 *
 * @example
 * ```ts
 * const viewer = new Viewer(document.querySelector('#globe'));
 * await viewer.open('dem.tif');
 * viewer.camera.set({ tilt: 60 });
 * ```
 */
export class Viewer extends Emitter<ViewerEvents> {
  readonly #lifetime = new AbortController();
  /** Opens when a feature that has one is clicked, or from code. */
  readonly balloon: Balloon = new Balloon(this, this.#lifetime.signal);
  readonly #workers = new Workers();
  readonly #loadEarth = lazily(() => loadEarth(this.#workers));
  readonly #scene: Scene;
  readonly #renderer: Renderer;
  readonly #director: Director;
  readonly #ellipsoid: Ellipsoid;
  readonly #openedModels: WeakRef<ElevationModel>[] = [];
  readonly #notices = new Notices(this, this.#lifetime.signal);
  readonly #choice = new ProjectionChoice(() => this.#changeGlobe());
  #forgetActiveCamera: (() => void) | undefined;
  #wantsEarth = false;
  #wrap = true;

  constructor(element: HTMLElement | null, options: ViewerOptions = {}) {
    super();
    if (!element?.append)
      throw new TerrellaError('invalid-argument', 'A Viewer needs an element of the page to draw in.');
    const {
      ellipsoid = WGS84,
      controls = true,
      balloons = true,
      showCredits = true,
      antialias = true,
      earth = true,
      ...settings
    } = options;
    const { signal } = this.#lifetime;
    this.#ellipsoid = ellipsoid;
    this.balloon.opensOnClick = balloons;
    signal.addEventListener('abort', () => this.#workers.dispose());
    try {
      // Drawing at once keeps the old picture from showing stretched.
      const screen = new Screen(element, () => this.#director.drawNow(false), signal);
      const device = new Device(screen.canvas, antialias);
      signal.addEventListener('abort', () => device.dispose());
      const ground = new Ground({
        heightField: (input) => this.#workers.leastBusy().run('heightField', input),
        surround: (heights) => this.#workers.leastBusy().run('surround', heights),
      });
      const scene = new Scene(screen, ground, ellipsoid);
      this.#scene = scene;
      this.#renderer = new Renderer(scene, device);
      paintersOf.set(this.#workers, this.#renderer.painters);
      this.#director = new Director(this.#renderer, this, signal);
      hostLayers(scene.layers, this.#workers, this);
      watchPointer(screen.canvas, this, signal);
      scene.on('warning', (message) => this.#notices.warn(message));
      scene.layers.on('warning', (message) => this.#notices.warn(message));
      scene.on('failure', (error) => this.#notices.tileFailed(error));
      if (showCredits) {
        const showCaption = () => screen.showCaption(this.#sourceCredits().join(' · '));
        ground.on('change', showCaption);
        scene.layers.on('change', showCaption);
      }
      if (controls) takeHelm(this.#director, (loading) => this.#await(loading));

      this.#showWorld();
      Object.assign(
        this,
        Object.fromEntries(Object.entries({ ...settings, earth }).filter(([, value]) => value !== undefined)),
      );
    } catch (error) {
      this.#lifetime.abort();
      throw error;
    }
  }

  get canvas(): HTMLCanvasElement {
    return this.#scene.screen.canvas;
  }

  /** The camera of the globe. */
  get camera(): Camera {
    return this.#scene.camera;
  }

  /** The camera of the local scene. */
  get localCamera(): SceneCamera {
    return this.#scene.localCamera;
  }

  /** A model's camera, to look through in place of the viewer's own while that model is in the world that shows. */
  get activeCamera(): SceneCamera | undefined {
    return this.#scene.activeCamera;
  }

  set activeCamera(activeCamera: SceneCamera | undefined) {
    if (activeCamera && !(activeCamera instanceof SceneCamera))
      throw new TerrellaError('invalid-argument', "The active camera is one of a model's cameras, or undefined.");
    this.#forgetActiveCamera?.();
    this.#forgetActiveCamera = activeCamera?.on('change', () => this.#director.invalidate());
    this.#configure({ activeCamera });
  }

  /** A local scene has no globe, ground or sky. It shows the models and panels whose position is `[x, y, z]`. */
  get world(): World {
    return this.#scene.world;
  }

  set world(world: World) {
    this.#configure({ world: oneOf('world', world, ['globe', 'local']) });
    this.earth = this.#wantsEarth;
  }

  /** What the controls do to `localCamera` or `activeCamera`. */
  get navigation(): NavigationMode {
    return this.#scene.navigation;
  }

  set navigation(navigation: NavigationMode) {
    this.#configure({ navigation: oneOf('navigation', navigation, ['orbit', 'walk']) });
  }

  /** Without it, objects are drawn even when they are off the screen, in a hidden room or behind an occluder. */
  get culling(): boolean {
    return this.#scene.culling;
  }

  set culling(culling: boolean) {
    this.#configure({ culling });
  }

  get layers(): LayerList {
    return this.#scene.layers;
  }

  /** The elevation that has been opened or added. It always wins over the built-in Earth, which is not part of it. */
  get elevation(): CompoundElevationModel {
    return this.#scene.ground.elevation;
  }

  /** The surface that is drawn on now. */
  get globe(): Globe {
    return this.#scene.terrain.globe;
  }

  /** Of the last frame. */
  get stats(): Stats {
    return this.#renderer.stats;
  }

  /** The terrain as it is drawn, nearest first. */
  get tiles(): TileGeometry[] {
    return [...new Set(this.#director.current.tiles.map(({ geometry }) => geometry))];
  }

  /** Who to credit for what is shown. */
  get credits(): string[] {
    return [...this.#sourceCredits(), ...(this.#wantsEarth && !this.#scene.isLocal ? [EARTH_CREDIT] : [])];
  }

  /** Whether the built-in Earth lies under everything else. */
  get earth(): boolean {
    return this.#wantsEarth;
  }

  set earth(wanted: boolean) {
    this.#wantsEarth = wanted;
    if (this.#scene.isLocal) return;
    const show = async () => {
      const earth = wanted ? await this.#loadEarth() : undefined;
      if (wanted !== this.#wantsEarth) return;
      if (earth === this.#scene.earth) return;
      this.#scene.earth = earth;
      this.#scene.ground.background = earth?.elevation;
    };
    this.#await(show());
  }

  /**
   * `globe`, the name of a projection, or your own. The camera keeps its place and scale. An unknown name throws; an
   * EPSG code or PROJ string has to load first, so its failure is an `error` event.
   */
  get projection(): string | ProjectionDefinition {
    return this.#choice.wanted;
  }

  set projection(source: string | ProjectionDefinition) {
    this.#await(this.#choice.choose(source));
  }

  /** Whether a continuous projection repeats without end to the east and west. */
  get wrap(): boolean {
    return this.#wrap;
  }

  set wrap(value: boolean) {
    this.#wrap = value;
    this.#changeGlobe();
  }

  /** Multiplies the heights that are drawn, but not those that are reported. */
  get exaggeration(): number {
    return this.#scene.exaggeration;
  }

  set exaggeration(value: number) {
    this.#configure({ exaggeration: within('exaggeration', value, 0, 1000) });
  }

  /** Lighting and atmosphere. Without them, colours come out as the sources have them. */
  get shading(): boolean {
    return this.#scene.shading;
  }

  set shading(shading: boolean) {
    this.#configure({ shading });
  }

  /** Undefined keeps the light at the upper left of the picture, where relief reads best. */
  get sun(): Readonly<Sun> | undefined {
    return this.#scene.sun;
  }

  set sun(sun: Sun | undefined) {
    const [azimuth, altitude] = [sun?.azimuth ?? 0, sun?.altitude ?? 90];
    this.#configure({
      sun: sun && { azimuth: within('azimuth', azimuth, -360, 360), altitude: within('altitude', altitude, 5, 90) },
    });
  }

  /** Features that have a time show only if it meets this range. Undefined shows them all. */
  get time(): Readonly<TimeRange> | undefined {
    return this.#scene.time;
  }

  set time(range: TimeRange | undefined) {
    const [start, end] = [Number(range?.start), Number(range?.end)];
    if (range && !(start <= end))
      throw new TerrellaError('invalid-argument', `A time range cannot run from ${range.start} to ${range.end}.`);
    this.#configure({ time: range && { start, end } });
  }

  /** Whether your elevation is coloured by height where none of your imagery covers it. */
  get heightColors(): boolean {
    return this.#scene.heightColors;
  }

  set heightColors(heightColors: boolean) {
    this.#configure({ heightColors });
  }

  /** 2 halves the error that tiles may show on the screen, for about four times as many. */
  get detail(): number {
    return this.#scene.detail;
  }

  set detail(value: number) {
    this.#configure({ detail: within('detail', value, 0.1, 8) });
  }

  /** For the GPU, in bytes. A view that needs more is drawn with less detail. */
  get memoryBudget(): number {
    return this.#scene.memoryBudget;
  }

  set memoryBudget(value: number) {
    this.#configure({ memoryBudget: within('memoryBudget', value, 2 ** 24, 2 ** 33) });
  }

  get debug(): Readonly<DebugOptions> {
    return this.#scene.debug;
  }

  set debug(options: DebugOptions) {
    this.#configure({ debug: Object.freeze({ ...options }) });
  }

  /**
   * Shows files: elevation as terrain, and images, features and models as layers on top. If the camera has not been moved
   * yet, it frames them. Rejects when nothing opens; when only some files fail, each is an `error` event and is in the
   * result.
   */
  async open(sources: Source | Iterable<Source>, options: OpenOptions = {}): Promise<Opened> {
    this.#checkAlive();
    return this.#director.track(this.#open(sources, options));
  }

  /** What is shown, and from where, as plain data. `formatView` in `terrella/state` makes a file of it. */
  async saveView(options: SaveViewOptions = {}): Promise<CheckedView> {
    this.#checkAlive();
    return (await import('./state/save-view.ts')).saveView(this, options);
  }

  /**
   * Shows a saved view, or a file that holds one. Rejects only when that is no view, or is from a later release; a
   * source that fails is an `error` event and is in the result, and the rest is restored.
   */
  async restoreView(view: SavedView | Source, options: RestoreViewOptions = {}): Promise<Restored> {
    const host = {
      viewer: this,
      workers: this.#workers,
      notices: this.#notices,
      checkAlive: () => this.#checkAlive(),
      own: (model: ElevationModel) => void this.#openedModels.push(new WeakRef(model)),
    };
    return this.#director.track(
      import('./state/restore-view.ts').then(({ restoreView }) => restoreView(host, view, options)),
    );
  }

  /** Like `open`, for one glTF or COLLADA file and whatever it links to. */
  async openModel(sources: Source | Iterable<Source>, options: OpenOptions = {}): Promise<ModelLayer> {
    const model = (await this.open(sources, options)).layers.find(({ kind }) => kind === 'model');
    if (model) return model as ModelLayer;
    throw new TerrellaError('invalid-argument', 'None of the sources is a model: a .gltf, .glb or .dae file.');
  }

  /** The ground that shows at a pixel of the canvas, with its height before exaggeration. */
  pick(x: number, y: number): Required<Position> | undefined {
    return pickGround(this.#director.current, x, y);
  }

  pickMany(pixels: Iterable<Pixel>): (Required<Position> | undefined)[] {
    return Array.from(pixels, ({ x, y }) => this.pick(x, y));
  }

  /** The marker, label, line, polygon or object of a model that shows at a pixel of the canvas. */
  pickFeature(x: number, y: number): PickedFeature | undefined {
    return pickFeature(this.#director.current, this.#renderer.painters, x, y);
  }

  /**
   * The pixel where a position is drawn, which may be off the canvas or hidden; undefined behind the camera or off the
   * map. Without a `height`, it is on the ground. On a repeating map, it is on the copy that the camera looks at.
   * In a local scene, a position is `[x, y, z]`.
   */
  project(position: Position | Vec3): Pixel | undefined {
    return project(this.#scene, position);
  }

  /** Copies of the pages that hold icons and labels, premultiplied, for debugging. */
  atlasPages(): RgbaImage[] {
    return this.#renderer.atlasPages();
  }

  /** Resolves once all that this view needs is loaded and drawn, and any flight has ended. */
  idle(): Promise<void> {
    return this.#director.idle();
  }

  /** Draws one frame now, with whatever has loaded. The canvas can be read straight after. */
  redraw(): void {
    this.#director.drawNow(true);
  }

  /** Frees the canvas, the GPU's memory, the workers and all that `open` made. */
  dispose(): void {
    this.#lifetime.abort();
    this.#forgetActiveCamera?.();
    this.camera.stop();
    for (const layer of this.layers) this.layers.remove(layer);
    for (const model of this.elevation.models) this.elevation.remove(model);
    for (const model of this.#openedModels.splice(0)) model.deref()?.dispose();
    this.#renderer.dispose();
    this.#scene.dispose();
  }

  async #open(sources: Source | Iterable<Source>, options: OpenOptions): Promise<Opened> {
    const featureLayers = [...this.layers].filter((layer) => 'features' in layer).length;
    // A list of files may be emptied as soon as its event has passed.
    const given = typeof sources === 'object' && sources && Symbol.iterator in sources ? [...sources] : sources;
    const { openSources } = await import('./open/open-sources.ts');
    const opened = await openSources(given, options, this.#workers, featureLayers);
    this.#checkAlive();
    placeAmongMaps(opened);
    const { layers, elevation, warnings, errors } = opened;
    const isFailure = layers.length + elevation.length === 0 && errors.length > 0;
    for (const error of errors.slice(isFailure ? 1 : 0)) this.#notices.fail(error);
    if (isFailure) throw errors[0];
    for (const model of elevation) this.elevation.add(model);
    this.#openedModels.push(...elevation.map((model) => new WeakRef(model)));
    for (const layer of layers) this.layers.add(layer);
    for (const warning of warnings) this.emit('warning', warning);
    this.#notices.checkOnMap(this.globe, [...elevation, ...layers]);
    showOpened(this, opened);
    return opened;
  }

  #configure(settings: Partial<Scene>): void {
    Object.assign(this.#scene, settings);
    this.#scene.emit('change', undefined);
  }

  /** For a change that has to load something first, and has no promise of its own to fail with. */
  #await(loading: Promise<void> | undefined): void {
    if (loading) this.#director.track(loading).catch((error) => this.#notices.fail(error));
  }

  #changeGlobe(): void {
    const { projection } = this.#choice;
    this.#configure({ globe: projection ? new FlatGlobe(projection, { wrap: this.#wrap }) : this.#ellipsoid });
    this.#notices.checkOnMap(this.globe, [...this.elevation.models, ...this.layers]);
    // Until there is a first picture, there is no place or scale to keep.
    if (!this.camera.hasMoved && this.stats.frames === 0) this.#showWorld();
  }

  #showWorld(): void {
    const { camera, globe } = this;
    camera.set(globe.limits);
    camera.set(globe.radii ? { lat: 25, lon: 15 } : { lat: camera.lat });
    camera.hasMoved = false;
  }

  #sourceCredits(): string[] {
    return [
      ...new Set(
        [...[...this.layers].filter(({ visible }) => visible), this.elevation].flatMap(({ credits }) => credits),
      ),
    ];
  }

  #checkAlive(): void {
    if (this.#lifetime.signal.aborted) throw new TerrellaError('disposed', 'The viewer has been disposed.');
  }
}

function oneOf<Choice>(name: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw new TerrellaError('invalid-argument', `${name} is ${choices.join(' or ')}, not ${value}.`);
}

function within(name: string, value: number, min: number, max: number): number {
  if (value >= min && value <= max) return value;
  throw new TerrellaError('invalid-argument', `${name} runs from ${min} to ${max}, not ${value}.`);
}
