import {
  boundsAt,
  KIND_MASK,
  type KmlView,
  NODE,
  NODE_FLAG,
  NODE_KINDS,
  NODE_WORDS,
  type NodeKind,
} from '../../features/kml/kml-data.ts';
import { type TextName, textAt } from '../../features/kml/node-data.ts';
import { valueIn } from '../../features/store/value-table.ts';
import type { Sector } from '../../geo/sector.ts';
import { firstFrom } from '../../math/first-from.ts';
import type { Link } from './link.ts';
import { Styles } from './looks.ts';
import type { DressedKml } from './worker/dress.ts';
import type { LoadedKml } from './worker/kml-jobs.ts';

let nextIndex = 0;

/** The tree of one file that has been read. */
export class KmlDocument {
  readonly data: DressedKml;
  readonly styles: Styles;
  /** The `index` of its first feature. No two features ever have the same. */
  readonly base = nextIndex;
  /** The node that stands for the file: its one folder, if it has nothing else. */
  readonly top: number;
  /** By their nodes. */
  readonly links = new Map<number, Link>();
  readonly #children = new Map<number, Uint32Array>();

  /** `parent` is the link that led here. */
  constructor(
    readonly id: number,
    readonly loaded: LoadedKml,
    readonly parent: Link | undefined,
  ) {
    this.data = loaded.data;
    this.styles = new Styles(this.data);
    nextIndex += this.data.count;
    this.top = this.data.count > 1 && this.word(1, 'end') === this.data.count && this.kindOf(1) === 'folder' ? 1 : 0;
  }

  word(node: number, name: keyof typeof NODE): number {
    return this.data.nodes[node * NODE_WORDS + NODE[name]];
  }

  has(node: number, flag: keyof typeof NODE_FLAG): boolean {
    return (this.word(node, 'flags') & NODE_FLAG[flag]) !== 0;
  }

  kindOf(node: number): NodeKind {
    return NODE_KINDS[this.word(node, 'flags') & KIND_MASK];
  }

  text(node: number, name: TextName): string | undefined {
    return textAt(this.data, node, name);
  }

  viewOf(node: number): KmlView | undefined {
    return (valueIn(this.data.values, this.word(node, 'view')) as KmlView | null) ?? undefined;
  }

  boundsOf(node: number): Sector | undefined {
    return boundsAt(this.data, node);
  }

  childrenOf(node: number): Uint32Array {
    let children = this.#children.get(node);
    if (!children) {
      const found: number[] = [];
      const [{ nodes }, end] = [this.data, this.word(node, 'end')];
      for (let child = node + 1; child < end; child = nodes[child * NODE_WORDS + NODE.end]) found.push(child);
      children = new Uint32Array(found);
      if (found.length > 0) this.#children.set(node, children);
    }
    return children;
  }

  /** The place of each ancestor among its siblings, through the links that led here too, as in `0/3/2`. */
  pathOf(node: number): string {
    if (node <= this.top) return this.parent?.path ?? '';
    const outer = this.pathOf(this.word(node, 'parent'));
    return `${outer}${outer && '/'}${this.placeOf(node)}`;
  }

  placeOf(node: number): number {
    return firstFrom(this.childrenOf(this.word(node, 'parent')), node);
  }

  nodeWithId(id: string): number | undefined {
    for (let node = 0; node < this.data.count; node++)
      if (this.word(node, 'id') !== 0 && this.text(node, 'id') === id) return node;
    return undefined;
  }

  /** Itself, and all that its links have loaded. */
  *family(): Generator<KmlDocument> {
    yield this;
    for (const { content } of this.links.values()) if (content) yield* content.document.family();
  }
}
