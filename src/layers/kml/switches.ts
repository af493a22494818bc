import { firstFrom } from '../../math/first-from.ts';
import type { KmlDocument } from './document.ts';

/** Of a node: whether it shows, and whether it holds something that a switch shows. */
export const CHECK = { isOn: 1, holdsOn: 2 } as const;

/** Nodes from the first up to the second. */
export type NodeRange = [first: number, end: number];

export interface Checks {
  /** The `CHECK`s of each node. */
  readonly ofNodes: Uint8Array;
  /** No node outside this is off. */
  readonly dark: NodeRange;
}

/** Whether a node that its file hides stays so when a folder around it is switched on. */
function staysHidden(document: KmlDocument, node: number, switched: number): boolean {
  const listStyleOf = (each: number) => document.styles.of(each).normal.listStyle;
  // A radio folder shows no more than the one child that its file chose.
  if (listStyleOf(document.word(node, 'parent')) === 'radio') return true;
  for (let above = node; above > switched; above = document.word(above, 'parent'))
    if (listStyleOf(above) === 'check-off-only' && document.kindOf(above) !== 'placemark') return true;
  return listStyleOf(switched) === 'check-off-only';
}

const isBeneath = (path: string, outer: string) => path !== outer && (outer === '' || path.startsWith(`${outer}/`));

/** What the user has switched on and off. As in Google Earth, the switch of a folder is that of all that is in it. */
export class Switches {
  /** Changes with any of them. */
  revision = 0;
  #byPath = new Map<string, boolean>();

  get all(): Record<string, boolean> {
    return Object.fromEntries(this.#byPath);
  }

  set all(switches: Record<string, boolean>) {
    this.#byPath = new Map(Object.entries(switches).map(([path, isOn]) => [path, Boolean(isOn)]));
    this.revision++;
  }

  set(path: string, isOn: boolean): void {
    this.clearBeneath(path);
    this.#byPath.set(path, isOn);
  }

  clearBeneath(path: string): void {
    for (const each of this.#byPath.keys()) if (isBeneath(each, path)) this.#byPath.delete(each);
    this.revision++;
  }

  /** When a file is read again, its features may have moved. Those with an id take their switches along. */
  carryOver(from: KmlDocument, to: KmlDocument): void {
    const moves = [...this.#switchesIn(from)].flatMap(({ node, path, isOn, isOwn }) => {
      // The switch of the file as a whole is that of its link.
      const id = isOwn && node > from.top ? from.text(node, 'id') : undefined;
      return id === undefined ? [] : { path, isOn, node: to.nodeWithId(id) };
    });
    for (const { path } of moves) this.#byPath.delete(path);
    for (const { node, isOn } of moves) if (node !== undefined) this.#byPath.set(to.pathOf(node), isOn);
    if (moves.length > 0) this.revision++;
  }

  /** `outer` is the check of the link that led to the document. Only the runs that are hidden or switched cost time. */
  checksOf(document: KmlDocument, outer: number): Checks {
    const { count, hidden } = document.data;
    const ofNodes = new Uint8Array(count).fill(CHECK.isOn);
    const dark: NodeRange = [count, 0];
    const turnOff = (node: number) => {
      if (ofNodes[node] === 0) return;
      const end = document.word(node, 'end');
      ofNodes.fill(0, node, end);
      dark[0] = Math.min(dark[0], node);
      dark[1] = Math.max(dark[1], end);
    };
    if (!(outer & CHECK.isOn)) turnOff(0);
    for (const node of hidden) turnOff(node);

    // A folder comes before what is in it, whose own switches then win.
    const switches = [...this.#switchesIn(document)].sort((a, b) => a.node - b.node);
    for (const { node, isOn, isOwn } of switches) {
      // A link that is switched on shows its file as that has it.
      if (!isOwn || (document.parent && node === document.top)) continue;
      if (!isOn) {
        turnOff(node);
        continue;
      }
      const end = document.word(node, 'end');
      ofNodes.fill(CHECK.isOn, node, end);
      for (let at = firstFrom(hidden, node + 1); hidden[at] < end; at++)
        if (staysHidden(document, hidden[at], node)) turnOff(hidden[at]);
    }
    for (const { node, isOn } of switches) {
      for (let above = node; isOn && !(ofNodes[above] & CHECK.holdsOn); above = document.word(above, 'parent'))
        ofNodes[above] |= CHECK.holdsOn;
    }
    return { ofNodes, dark };
  }

  /** Each switch in a document, or beneath one of its links, with the last node of the document on its path. */
  *#switchesIn(document: KmlDocument): Generator<{ node: number; path: string; isOn: boolean; isOwn: boolean }> {
    const start = this.#byPath.size > 0 ? document.pathOf(0) : '';
    for (const [path, isOn] of this.#byPath) {
      if (path !== start && !isBeneath(path, start)) continue;
      const steps = path.slice(start.length).split('/').filter(Boolean);
      let node: number | undefined = document.top;
      while (node !== undefined && steps.length > 0 && !document.links.has(node))
        node = document.childrenOf(node)[Number(steps.shift())];
      if (node !== undefined) yield { node, path, isOn, isOwn: steps.length === 0 };
    }
  }
}
