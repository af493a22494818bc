import { Reach } from '../../features/reach.ts';
import type { Position, Sector } from '../../geo/sector.ts';
import type { TimeRange } from '../../geo/time.ts';
import { nextTask } from '../../io/concurrency.ts';
import type { BalloonContent } from '../balloon-content.ts';
import type { Canvas, Painters, Pass, Probe, Properties } from '../canvas.ts';
import type { Outlook } from '../frame.ts';
import { LabelPainter, labelProgram } from '../labels/label-painter.ts';
import { drawText } from '../labels/text.ts';
import { Layer, type LayerHost, type LayerView } from '../layer.ts';
import { markerProgram } from '../markers/marker-painter.ts';
import { KmlContext, type KmlServices } from './context.ts';
import { KmlFeature } from './kml-feature.ts';
import { GroundOverlays } from './overlays/ground-overlays.ts';
import { ScreenPainter } from './overlays/screen-painter.ts';
import { USUAL_LABEL } from './points.ts';
import type { Sheet } from './sheet.ts';
import { SheetTree } from './sheet-tree.ts';
import { toView, viewOfSpot } from './views.ts';
import type { LoadedKml } from './worker/kml-jobs.ts';

const folded = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/**
 * A KML or KMZ file, with all that it links to. `viewer.open` makes these. It fires `change` as links load.
 *
 * @example
 * ```ts
 * const [harbour] = layer.search('harbour');
 * harbour.visible = true;
 * if (harbour.view) await viewer.camera.flyTo(harbour.view);
 * ```
 */
export class KmlLayer extends Layer {
  readonly kind = 'kml';
  readonly #context: KmlContext;
  readonly #tree: SheetTree;
  readonly #overlays: GroundOverlays;
  #host: LayerHost | undefined;
  #outlook: Outlook | undefined;
  #hovered: Sheet | undefined;

  /** @internal */
  static async open(
    services: KmlServices,
    id: number,
    reading: Promise<LoadedKml>,
    painters: Painters | undefined,
  ): Promise<KmlLayer> {
    // Nearly every file has named points. Their shaders can compile, and their font load, while it is read.
    const programs = painters ? [markerProgram(painters.device), labelProgram(painters.device)] : [];
    if (painters) drawText('Aa', USUAL_LABEL, 1);
    const layer = new KmlLayer(services, id, await reading);
    // The first frame has no time for these. A program's first use waits for the driver.
    const chores = programs.map((program) => (): unknown => program.use());
    const { points } = layer.#tree.root;
    if (painters && points) chores.push(...points.choresFor(painters));
    for (const chore of chores) {
      await nextTask();
      chore();
    }
    await nextTask();
    return layer;
  }

  /** @internal */
  constructor(services: KmlServices, id: number, loaded: LoadedKml) {
    super({ name: loaded.data.name });
    this.#context = new KmlContext(services, {
      change: () => this.emit('change', undefined),
      warning: (message) => this.emit('warning', message),
    });
    this.#tree = new SheetTree(this.#context, id, loaded);
    this.#overlays = new GroundOverlays(this.#context);
  }

  /** The file's one folder, or else one that stands for the file. */
  get root(): KmlFeature {
    const { root } = this.#tree;
    return new KmlFeature(this, root, root.document.top);
  }

  /** What has been switched on or off, by `path`. Assign it to bring that back, even for links that have yet to load. */
  get visibility(): Record<string, boolean> {
    return this.#tree.switches.all;
  }

  set visibility(switches: Record<string, boolean>) {
    this.#tree.switches.all = switches;
    this.#context.changed();
  }

  /** Around what its files have switched on, or failing that around everything. */
  override get bounds(): Sector | undefined {
    const reach = new Reach();
    for (const { document } of this.#tree.sheets)
      if (!document.parent?.isGated) reach.addSector(document.data.shownBounds);
    return reach.sector ?? this.root.bounds;
  }

  /** The LookAt or Camera of the first link with `flyToView`, or else that of the file's outermost feature, or a view of its one spot. */
  override get view(): LayerView | undefined {
    const { root, bounds } = this;
    const [flown] = [...this.#tree.root.document.family()].flatMap(({ parent }) => parent?.view ?? []);
    if (flown) return toView(flown, (position) => this.groundAt(position));
    const asked = root.ownView ?? root.onlyChild?.ownView;
    return asked ?? (bounds && viewOfSpot(bounds, this.#tree.root.highest));
  }

  override get timeExtent(): TimeRange | undefined {
    let [start, end] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const { document } of this.#tree.sheets) {
      for (const time of document.data.times) {
        if (Number.isFinite(time)) [start, end] = [Math.min(start, time), Math.max(end, time)];
      }
    }
    return start <= end ? { start, end } : undefined;
  }

  /** More may come as links load. */
  override get warnings(): readonly string[] {
    return [...this.#context.warnings];
  }

  /** The feature of an index that picking gave. Undefined once its file has been let go. */
  feature(index: number): KmlFeature | undefined {
    const sheet = this.#sheetOf(index);
    return sheet && new KmlFeature(this, sheet, index - sheet.document.base);
  }

  /** The features, of those that have loaded, whose names hold a text. Letter case and accents do not count. */
  search(text: string, limit = 100): KmlFeature[] {
    const wanted = folded(text.trim());
    const found: KmlFeature[] = [];
    for (const sheet of this.#tree.sheets) {
      const { document } = sheet;
      for (
        let node = document.parent ? document.top + 1 : document.top;
        node < document.data.count && found.length < limit;
        node++
      ) {
        const name = document.text(node, 'name');
        if (name !== undefined && folded(name).includes(wanted)) found.push(new KmlFeature(this, sheet, node));
      }
    }
    return found;
  }

  override dispose(): void {
    super.dispose();
    this.#context.dispose();
    this.#tree.root.dispose();
  }

  /** @internal */
  preload(signal: AbortSignal): Promise<void> {
    return this.#tree.preload(signal);
  }

  /** @internal From what is loaded. */
  groundAt(position: Position): number {
    return this.#outlook?.groundAt(position) ?? 0;
  }

  /** @internal Follows a balloon's link to a feature, such as `harbour;balloonFlyto`. */
  follow(from: Sheet, fragment: string): boolean {
    const [id, action = 'flyto'] = fragment.split(';');
    for (const sheet of [from, ...this.#tree.sheets]) {
      const node = sheet.document.nodeWithId(id);
      if (node === undefined) continue;
      const { view, balloon, position } = new KmlFeature(this, sheet, node);
      if (view && /flyto/i.test(action)) this.#host?.flyTo(view);
      this.#host?.showBalloon(/balloon/i.test(action) ? balloon : undefined, position);
      return true;
    }
    return false;
  }

  /** @internal */
  override get surfaces(): readonly Layer[] {
    const shapes = this.#tree.active.flatMap(({ shapes }) => (shapes?.isShown ? shapes.surface : []));
    const surfaces = [...this.#overlays.surfaces, ...shapes];
    for (const surface of surfaces) surface.opacity = this.opacity;
    return surfaces;
  }

  /** @internal */
  override get pending(): number {
    return this.#tree.active.reduce(
      (sum, { pending }) => sum + pending,
      this.#context.pending + this.#overlays.pending,
    );
  }

  /** @internal */
  override get top(): number {
    return this.#tree.active.reduce((most, { top }) => Math.max(most, top), this.#overlays.top);
  }

  /** @internal */
  override get wantsHover(): boolean {
    return true;
  }

  /** @internal */
  override attach(host: LayerHost | undefined): void {
    this.#host = host;
    this.#outlook = undefined;
    if (!host) for (const sheet of this.#tree.sheets) sheet.detach();
  }

  /** @internal */
  override update(outlook: Outlook): void {
    this.#outlook = outlook;
    this.#tree.update(outlook);
    this.#overlays.update(this.#tree.active.flatMap(({ groundOverlays }) => groundOverlays));
  }

  /** @internal */
  override draw(pass: Pass, canvas: Canvas): void {
    const { opacity } = this;
    // Painters finish in the order that they were made, and screen overlays go over labels.
    if (pass === 'labels') canvas.painters.get(LabelPainter);
    for (const sheet of this.#tree.active) {
      sheet.draw(pass, canvas, opacity);
      for (const shown of pass === 'labels' ? sheet.screenOverlays : [])
        if (shown.opacity > 0 && (shown.picture || !shown.feed)) canvas.painters.get(ScreenPainter).add(shown, opacity);
    }
    if (pass === 'solids') this.#overlays.draw(canvas, opacity);
  }

  /** @internal */
  override pick(pass: Pass | 'ground', probe: Probe): number | undefined {
    for (const sheet of this.#tree.active.toReversed()) {
      const node = sheet.pick(pass, probe);
      if (node !== undefined) return sheet.document.base + node;
    }
    return undefined;
  }

  /** @internal */
  override hover(index: number | undefined): void {
    const sheet = index === undefined ? undefined : this.#sheetOf(index);
    const lit = sheet?.document.data.hasHighlights ? sheet : undefined;
    if (!lit && !this.#hovered) return;
    if (lit !== this.#hovered) this.#hovered?.highlight(undefined);
    lit?.highlight((index as number) - lit.document.base);
    this.#hovered = lit;
    this.#context.changed();
  }

  /** @internal */
  override balloonOf(index: number): BalloonContent | undefined {
    return this.feature(index)?.balloon;
  }

  /** @internal */
  override propertiesOf(index: number): Properties {
    return this.feature(index)?.properties ?? {};
  }

  #sheetOf(index: number): Sheet | undefined {
    return [...this.#tree.sheets].find(
      ({ document }) => index >= document.base && index < document.base + document.data.count,
    );
  }
}
