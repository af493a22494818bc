import { NODE, NODE_WORDS, REGION, REGION_NUMBERS } from '../../features/kml/kml-data.ts';
import { RegionSet } from '../../features/kml/region-set.ts';
import type { TimeRange } from '../../geo/time.ts';
import type { Outlook } from '../frame.ts';
import type { KmlDocument } from './document.ts';
import { CHECK, type Checks, type NodeRange, type Switches } from './switches.ts';

/** Fades that cost new tiles go in steps. */
export const inSteps = (opacity: number): number => Math.ceil(opacity / 17) * 17;

/** How far each node of a document shows, given its switches, its time and its region. */
export class Presence {
  /** In 255ths. */
  readonly opacities: Uint8Array;
  readonly regions: RegionSet;
  time: TimeRange | undefined;
  #checks: Checks = { ofNodes: new Uint8Array(), dark: [0, 0] };
  #checksKey = '';
  /** The nodes that the next update has to look at. Every node starts out shown. */
  #stale: NodeRange;
  /** For nodes that have no region in this document. */
  #outerOpacity = 255;

  constructor(
    readonly document: KmlDocument,
    readonly switches: Switches,
  ) {
    const { count, regions, links, groundOverlays } = document.data;
    this.opacities = new Uint8Array(count).fill(255);
    // Regions start out inactive, and tell only of changes.
    this.#stale = regions.length > 0 ? [0, count] : [count, 0];
    this.regions = new RegionSet(
      regions,
      new Set([...links, ...groundOverlays].map(({ node }) => document.word(node, 'region') - 1)),
    );
  }

  /** The `CHECK`s of each node. */
  get checks(): Uint8Array {
    const { parent } = this.document;
    const outer = parent ? parent.owner.presence.checks[parent.node] : CHECK.isOn;
    const key = `${this.switches.revision} ${outer}`;
    if (key !== this.#checksKey) {
      this.#markStale(this.#checks.dark);
      [this.#checks, this.#checksKey] = [this.switches.checksOf(this.document, outer), key];
      this.#markStale(this.#checks.dark);
    }
    return this.#checks.ofNodes;
  }

  /** Whether an entry of `times`, counted from 1, meets the viewer's time. */
  isTimely(entry: number): boolean {
    const { times } = this.document.data;
    return (
      entry === 0 || !this.time || (times[entry * 2 - 2] <= this.time.end && times[entry * 2 - 1] >= this.time.start)
    );
  }

  /** What a node's region leaves of it, in 255ths. */
  fadeOf(node: number): number {
    const region = this.document.data.nodes[node * NODE_WORDS + NODE.region];
    return region === 0 ? this.#outerOpacity : this.regions.opacities[region - 1];
  }

  /** Gives the nodes that may have changed. */
  update(outlook: Outlook, outerOpacity: number, hasTime: () => boolean): NodeRange[] {
    const { document, checks } = this;
    const { nodes, count, regions, times } = document.data;
    const changed = this.regions.update(outlook, performance.now(), hasTime);
    const time = times.length > 0 ? outlook.time : undefined;
    if (outerOpacity !== this.#outerOpacity || time?.start !== this.time?.start || time?.end !== this.time?.end)
      this.#markStale([0, count]);
    [this.time, this.#outerOpacity] = [time && { ...time }, outerOpacity];
    const stale = this.#stale;
    this.#stale = [count, 0];
    const ranges = changed
      .map((region) => regions[region * REGION_NUMBERS + REGION.node])
      .map((node): NodeRange => [node, document.word(node, 'end')])
      .filter(([first, end]) => first < stale[0] || end > stale[1]);
    if (stale[0] < stale[1]) ranges.push(stale);
    for (const [first, end] of ranges) {
      for (let node = first; node < end; node++) {
        const isOn = checks[node] & CHECK.isOn && this.isTimely(nodes[node * NODE_WORDS + NODE.time]);
        this.opacities[node] = isOn ? this.fadeOf(node) : 0;
      }
    }
    return ranges;
  }

  #markStale([first, end]: NodeRange): void {
    if (first < end) this.#stale = [Math.min(this.#stale[0], first), Math.max(this.#stale[1], end)];
  }
}
