import type { Canvas, Pass, Probe } from '../canvas.ts';
import type { Outlook } from '../frame.ts';
import type { KmlContext } from './context.ts';
import type { KmlDocument } from './document.ts';
import { Link } from './link.ts';
import { Models } from './models.ts';
import { GroundPicture, ScreenPicture } from './overlays/overlay-pictures.ts';
import { Points } from './points.ts';
import { Presence } from './presence.ts';
import { Shapes } from './shapes.ts';
import type { SheetTree } from './sheet-tree.ts';

/** One document, and all that is drawn of it. */
export class Sheet {
  readonly context: KmlContext;
  readonly presence: Presence;
  readonly points: Points | undefined;
  readonly shapes: Shapes | undefined;
  readonly groundOverlays: GroundPicture[];
  readonly screenOverlays: ScreenPicture[];
  readonly #models: Models | undefined;

  constructor(
    readonly tree: SheetTree,
    readonly document: KmlDocument,
  ) {
    const { points, shapes, groundOverlays, screenOverlays, models, links } = document.data;
    this.context = tree.context;
    this.presence = new Presence(document, tree.switches);
    this.points = points.nodes.length > 0 ? new Points(this) : undefined;
    this.shapes = shapes.bounds && new Shapes(this, shapes.bounds);
    this.groundOverlays = groundOverlays.map((overlay) => new GroundPicture(this, overlay));
    this.screenOverlays = screenOverlays.map((overlay) => new ScreenPicture(this, overlay));
    this.#models = models.length > 0 ? new Models(this) : undefined;
    for (const link of links) document.links.set(link.node, new Link(this, link));
  }

  get top(): number {
    return Math.max(this.points?.top ?? 0, this.shapes?.top ?? 0);
  }

  /** The same, with all that its links have loaded. */
  get highest(): number {
    return [...this.document.links.values()].reduce(
      (most, { content }) => Math.max(most, content?.highest ?? 0),
      this.top,
    );
  }

  /** What its own parts wait for, besides the loads of the layer. */
  get pending(): number {
    return Number(!this.presence.regions.isComplete) + (this.shapes?.pending ?? 0) + (this.#models?.pending ?? 0);
  }

  update(outlook: Outlook, opacity: number, hasTime: () => boolean): void {
    const changed = this.presence.update(outlook, opacity, hasTime);
    if (!this.presence.regions.isComplete) this.context.wakeAt(Date.now());
    this.points?.update(outlook, changed);
    this.shapes?.refresh(changed);
    this.#models?.update(outlook, changed.length > 0);
    for (const overlay of this.groundOverlays) overlay.update(outlook);
    for (const overlay of this.screenOverlays) overlay.update(outlook);
  }

  draw(pass: Pass, canvas: Canvas, opacity: number): void {
    this.#models?.draw(pass, canvas, opacity);
    this.shapes?.draw(pass, canvas, opacity);
    this.points?.draw(pass, canvas, opacity);
  }

  /** Gives a node. */
  pick(pass: Pass | 'ground', probe: Probe): number | undefined {
    return this.points?.pick(pass, probe) ?? this.shapes?.pick(pass, probe) ?? this.#models?.pick(pass, probe);
  }

  /** Gives a placemark its other style, and any other its normal one. */
  highlight(node: number | undefined): void {
    this.points?.highlight(node);
    this.shapes?.highlight(node);
  }

  /** Frees what its models hold on the GPU, for a layer that has left its viewer. */
  detach(): void {
    for (const { layer } of this.#models?.loaded ?? []) layer.attach(undefined);
  }

  dispose(): void {
    for (const link of this.document.links.values()) link.unload();
    for (const part of [this.points, this.#models, ...this.groundOverlays, ...this.screenOverlays]) part?.dispose();
    this.context.send('close', { id: this.document.id });
    this.tree.forget(this);
  }
}
