import type { Sector } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { PropertyValue } from '../geojson/types.ts';
import { Reach } from '../reach.ts';
import { Fault } from '../store/faults.ts';
import { NumberList } from '../store/number-list.ts';
import { ValueTableBuilder } from '../store/value-table.ts';
import { ExtendedData } from './extended-data.ts';
import type { Fields } from './fields.ts';
import {
  type GroundOverlay,
  type KmlData,
  type NetworkLink,
  NODE,
  NODE_FLAG,
  NODE_KINDS,
  NODE_WORDS,
  type NodeKind,
  REGION_NUMBERS,
  type ScreenOverlay,
  type StylePair,
} from './kml-data.ts';
import { readGroundOverlay, readRegion, readScreenOverlay, readTime, readView, sectorAround } from './parts.ts';
import { PieceBuilder } from './piece-builder.ts';
import { readLink, refreshes } from './read-link.ts';
import { StyleSheet } from './style-sheet.ts';
import { attributeOf, childOf, type Element, textOf } from './xml/element.ts';

const MAX_NODES = 2 ** 23;
const TEXTS = ['name', 'description', 'snippet', 'address'] as const;

interface OpenNode {
  node: number;
  kind: NodeKind;
  reach: Reach;
  /** For a folder, around its children that are switched on. */
  shown: Reach | undefined;
}

/** Writes features into columns. Each is begun before its children, and described after them. */
export class NodeBuilder {
  readonly values = new ValueTableBuilder();
  readonly data = new ExtendedData(this.values);
  readonly styles: StyleSheet;
  readonly #nodes = new NumberList(Uint32Array);
  readonly #bounds = new NumberList(Float64Array);
  readonly #times = new NumberList(Float64Array);
  readonly #regions = new NumberList(Float64Array);
  readonly #pieces: PieceBuilder;
  readonly #groundOverlays: GroundOverlay[] = [];
  readonly #screenOverlays: ScreenOverlay[] = [];
  readonly #links: NetworkLink[] = [];
  readonly #open: OpenNode[] = [];
  #shownBounds: Sector | undefined;
  /** How many placemarks have an address in place of coordinates. Google's programs look those up. */
  unplaced = 0;

  constructor(readonly fields: Fields) {
    this.styles = new StyleSheet(fields);
    this.#pieces = new PieceBuilder(fields, (start, end) => this.#addTime(start, end));
  }

  get count(): number {
    return this.#nodes.length / NODE_WORDS;
  }

  begin(kind: NodeKind): void {
    const node = this.count;
    if (node === MAX_NODES)
      throw new TerrellaError('limit-exceeded', `it has over ${MAX_NODES} features.`, {
        file: this.fields.warnings.file,
      });
    this.#nodes.extend(NODE_WORDS);
    this.#bounds.extend(4);
    this.#nodes.items[node * NODE_WORDS + NODE.parent] = this.#open.at(-1)?.node ?? 0;
    this.#open.push({ node, kind, reach: new Reach(), shown: kind === 'folder' ? new Reach() : undefined });
  }

  /** Describes the feature that was begun last. */
  end(element: Element): void {
    const { fields, values } = this;
    const { node, kind, reach, shown = reach } = this.#open.pop() as OpenNode;
    const set = (word: number, value: number) => {
      this.#nodes.items[node * NODE_WORDS + word] = value;
    };
    const isHidden = fields.boolean(element, 'visibility') === false;
    const isOpen = fields.boolean(element, 'open');
    set(NODE.flags, NODE_KINDS.indexOf(kind) | (isHidden ? NODE_FLAG.isHidden : 0) | (isOpen ? NODE_FLAG.isOpen : 0));
    set(NODE.end, this.count);
    set(NODE.id, values.codeOf(attributeOf(element, 'id') ?? null));
    for (const name of TEXTS) set(NODE[name], values.codeOf(textOf(element, name) ?? null));
    set(NODE.style, this.styles.numberFor(element));
    set(NODE.view, this.#codeOf(readView(element, fields)));
    const time = readTime(element, fields);
    if (time) set(NODE.time, this.#addTime(time.start, time.end));
    set(NODE.firstDatum, this.data.count);
    this.data.addFeature(element);
    set(NODE.endDatum, this.data.count);

    this.#tolerantly(element, () => this.#addContent(element, kind, node, reach));
    if (kind === 'placemark' && textOf(element, 'address') && !reach.sector) this.unplaced++;
    const region = childOf(element, 'region');
    if (region) this.#tolerantly(region, () => set(NODE.region, this.#addRegion(region, node, reach)));
    const { sector } = reach;
    this.#bounds.items.set(
      sector ? [sector.west, sector.south, sector.east, sector.north] : Array(4).fill(Number.NaN),
      node * 4,
    );
    this.#open.at(-1)?.reach.addSector(sector);
    this.#shownBounds = shown === reach ? sector : shown.sector;
    if (!isHidden) this.#open.at(-1)?.shown?.addSector(this.#shownBounds);
  }

  /** `styles` is what the sheet's numbers stand for. */
  finish(styles: StylePair[]): Omit<KmlData, 'name' | 'control' | 'counts' | 'warnings'> {
    const nodes = this.#nodes.finish();
    const codes = styles.map((pair, number) => (number === 0 ? 0 : this.#codeOf(pair)));
    /** The radio folders that have a child switched on. */
    const tuned = new Set<number>();
    for (let at = 0; at < nodes.length; at += NODE_WORDS) {
      const parent = nodes[at + NODE.parent] * NODE_WORDS;
      nodes[at + NODE.region] ||= nodes[parent + NODE.region];
      nodes[at + NODE.time] ||= nodes[parent + NODE.time];
      if (at === 0 || styles[nodes[parent + NODE.style]].normal.listStyle !== 'radio') continue;
      if (tuned.has(parent)) nodes[at + NODE.flags] |= NODE_FLAG.isHidden;
      if (!(nodes[at + NODE.flags] & NODE_FLAG.isHidden)) tuned.add(parent);
    }
    for (let at = NODE.style; at < nodes.length; at += NODE_WORDS) nodes[at] = codes[nodes[at]];
    return {
      count: this.count,
      nodes,
      bounds: this.#bounds.finish(),
      shownBounds: this.#shownBounds,
      values: this.values.finish(),
      times: this.#times.finish(),
      regions: this.#regions.finish(),
      ...this.data.finish(),
      ...this.#pieces.finish(),
      groundOverlays: this.#groundOverlays,
      screenOverlays: this.#screenOverlays,
      links: this.#links,
    };
  }

  #addContent(element: Element, kind: NodeKind, node: number, reach: Reach): void {
    const { fields } = this;
    if (kind === 'placemark') this.#pieces.addPlacemark(element, node, reach);
    else if (kind === 'screen-overlay') this.#screenOverlays.push(readScreenOverlay(element, node, fields));
    else if (kind === 'ground-overlay') {
      const overlay = readGroundOverlay(element, node, fields);
      if (overlay) this.#groundOverlays.push(overlay);
      reach.addSector(overlay && sectorAround(overlay.corners));
    } else if (kind === 'network-link') {
      const link = readLink(childOf(element, 'link') ?? childOf(element, 'url'), fields);
      if (!link) throw new Fault('has a NetworkLink that names no file.');
      const [resetsVisibility = false, takesView = false] = ['refreshvisibility', 'flytoview'].map((name) =>
        fields.boolean(element, name),
      );
      if (takesView && refreshes(link))
        fields.warnings.warn('<flyToView> sets the view on opening, and a refresh does not move the camera.');
      this.#links.push({ node, link, resetsVisibility, takesView });
    }
  }

  #addRegion(element: Element, node: number, reach: Reach): number {
    const numbers = readRegion(element, node, this.fields);
    for (const number of numbers) this.#regions.push(number);
    // Where a link leads is not known until it is followed, but its region tells.
    const [west, south, east, north] = numbers;
    if (!reach.sector) reach.addSector({ west, south, east, north });
    return this.#regions.length / REGION_NUMBERS;
  }

  #addTime(start: number, end: number): number {
    this.#times.push(start);
    this.#times.push(end);
    return this.#times.length / 2;
  }

  #codeOf(value: object | undefined): number {
    return this.values.codeOf((value ?? null) as PropertyValue);
  }

  #tolerantly(element: Element, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.fields.warnings.fault(element.line, error.message);
    }
  }
}
