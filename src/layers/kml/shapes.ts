import { PIECE_FLAG } from '../../features/kml/kml-data.ts';
import type { ShapeTile } from '../../features/shapes/shape-tile.ts';
import { type Sector, WORLD } from '../../geo/sector.ts';
import { firstFrom } from '../../math/first-from.ts';
import type { Canvas, Pass, Probe } from '../canvas.ts';
import { reachOf, ShapeSet } from '../shapes/shape-set.ts';
import { shapeLookOf } from './looks.ts';
import { inSteps } from './presence.ts';
import type { Sheet } from './sheet.ts';
import { Surface } from './surface.ts';
import type { NodeRange } from './switches.ts';

/** When more placemarks change at once, every tile is made again. */
const MOST_PATCHED = 64;

/** The lines and polygons of one document. */
export class Shapes {
  surface: Surface<ShapeTile>;
  #set: ShapeSet;
  readonly #opacities: Uint8Array;
  #shown: number;
  #highlighted: number | undefined;

  constructor(
    readonly sheet: Sheet,
    bounds: Sector,
  ) {
    const { context, document } = sheet;
    const { flags, top } = document.data.shapes;
    this.#set = new ShapeSet({
      bounds,
      isPolygon: (shape) => (flags[shape] & PIECE_FLAG.isPolygon) !== 0,
      loadTile: (grid, options) => context.services.run('shapeTile', { id: document.id, grid }, options),
      onChange: () => context.changed(),
      onWarning: (message) => context.warn(`${document.data.name}: ${message}`),
    });
    this.#set.top = top;
    this.surface = new Surface(this.#set.source, ({ image }) => image);
    this.#opacities = new Uint8Array(flags.length).fill(255);
    this.#shown = flags.length;
  }

  get isShown(): boolean {
    return this.#shown > 0;
  }

  get top(): number {
    return this.isShown ? this.#set.top : 0;
  }

  get pending(): number {
    return this.#set.source.pending;
  }

  /** Takes over the tiles of the document that this one replaces. */
  succeed(old: Shapes | undefined): void {
    if (!old) return;
    old.#set.resupply(this.#set.supplier, this.#set.top);
    [this.#set, this.surface] = [old.#set, old.surface];
  }

  refresh(ranges: readonly NodeRange[]): void {
    const { presence, document, context } = this.sheet;
    const { nodes, times } = document.data.shapes;
    const changed = new Set<number>();
    for (const [first, end] of ranges) {
      for (let shape = firstFrom(nodes, first); nodes[shape] < end; shape++) {
        const opacity = presence.isTimely(times[shape]) ? inSteps(presence.opacities[nodes[shape]]) : 0;
        if (opacity === this.#opacities[shape]) continue;
        this.#shown += Math.sign(opacity) - Math.sign(this.#opacities[shape]);
        this.#opacities[shape] = opacity;
        if (changed.size <= MOST_PATCHED) changed.add(nodes[shape]);
      }
    }
    if (changed.size === 0) return;
    context.send('restyle', { id: document.id, opacity: this.#opacities.slice() });
    this.#invalidate([...changed]);
  }

  highlight(node: number | undefined): void {
    const { document, context } = this.sheet;
    const { nodes, flags } = document.data.shapes;
    const first = firstFrom(nodes, node ?? 0);
    const style = node !== undefined && nodes[first] === node ? document.styles.of(node).highlight : undefined;
    const changed = [this.#highlighted, style && node].filter((each) => each !== undefined);
    this.#highlighted = style && node;
    if (changed.length === 0) return;
    const highlight = style && {
      first,
      end: firstFrom(nodes, nodes[first] + 1),
      ...shapeLookOf(style, nodes[first], flags[first]),
    };
    context.send('restyle', { id: document.id, highlight });
    this.#invalidate(changed);
  }

  draw(pass: Pass, canvas: Canvas, opacity: number): void {
    if (this.isShown) this.#set.draw(pass, canvas, opacity);
  }

  pick(pass: Pass | 'ground', probe: Probe): number | undefined {
    const shape = this.isShown ? this.#set.pick(pass, probe) : undefined;
    // Until its tiles are made again, one that is gone can still be hit.
    return shape !== undefined && this.#opacities[shape] > 0 ? this.sheet.document.data.shapes.nodes[shape] : undefined;
  }

  #invalidate(nodes: number[]): void {
    this.#set.source.invalidate(
      nodes.length > MOST_PATCHED ? [WORLD] : nodes.map((node) => reachOf(this.sheet.document.boundsOf(node) ?? WORLD)),
    );
  }
}
