import { TerrellaError } from '../../io/errors.ts';
import type { Edits, Update } from './edits.ts';
import type { LinkControl, NodeKind } from './kml-data.ts';
import type { NodeBuilder } from './node-builder.ts';
import { readControl } from './parts.ts';
import { isSelector } from './style-sheet.ts';
import { attributeOf, childrenOf, type Element, textOf } from './xml/element.ts';
import type { ElementListener } from './xml/element-stream.ts';

const KINDS = new Map<string, NodeKind>([
  ['document', 'folder'],
  ['folder', 'folder'],
  ['placemark', 'placemark'],
  ['groundoverlay', 'ground-overlay'],
  ['screenoverlay', 'screen-overlay'],
  ['networklink', 'network-link'],
]);
const SKIPPED = new Map([
  ['tour', 'tours'],
  ['photooverlay', 'photo overlays'],
]);

/** Sorts the elements of a KML file into features, styles, schemas and updates as they arrive. */
export class DocumentListener implements ElementListener {
  control: LinkControl = {};
  readonly updates: Update[] = [];
  /** How many there are of each kind that is not shown. */
  readonly skipped = new Map<string, number>();
  /** The names of the containers that are open. */
  readonly #open: string[] = [];

  constructor(
    readonly builder: NodeBuilder,
    readonly edits: Edits | undefined,
  ) {}

  streams(element: Element): boolean {
    const { name } = element;
    if (this.#open.length === 0 && name !== 'kml' && !KINDS.has(name)) {
      const reason =
        name === 'html' ? 'this is a web page, not KML.' : `this is not KML: its root is <${element.spelling}>.`;
      throw new TerrellaError('unsupported', reason, { file: this.builder.fields.warnings.file });
    }
    const body = name === 'kml' ? /target\s*=\s*(sky|moon|mars)/i.exec(attributeOf(element, 'hint') ?? '') : null;
    if (body) this.builder.fields.warnings.warn(`its "${body[0]}" has no effect here, so it is shown on the Earth.`);
    if ((name !== 'kml' && KINDS.get(name) !== 'folder') || this.edits?.keeps(element) === false) return false;
    if (name !== 'kml') this.builder.begin('folder');
    this.#open.push(name);
    return true;
  }

  take(element: Element): boolean {
    if (this.edits?.keeps(element) === false) return true;
    if (!this.#isContent(element)) return false;
    this.edits?.apply(element);
    this.#add(element);
    return true;
  }

  close(element: Element): void {
    this.edits?.apply(element);
    this.#addContentsOf(element);
    if (this.#open.pop() !== 'kml') this.builder.end(element);
  }

  #kindOf({ name }: Element): NodeKind | undefined {
    return KINDS.get(name) ?? (this.builder.data.placemarkKinds.has(name) ? 'placemark' : undefined);
  }

  /** As against what describes the container itself. */
  #isContent(element: Element): boolean {
    const { name } = element;
    if (this.#kindOf(element) || SKIPPED.has(name) || name === 'schema' || name === 'networklinkcontrol') return true;
    if (isSelector(element)) return this.#open.at(-1) !== 'folder' && attributeOf(element, 'id') !== undefined;
    // Some services wrap their features in an element of their own.
    return element.children.some((child) => this.#kindOf(child));
  }

  /** For a container that is at hand as a whole: one that an update made, or a wrapper. */
  #addContentsOf(container: Element): void {
    container.children = container.children.filter((child) => {
      const isContent = this.#isContent(child);
      if (isContent) this.#add(child);
      return !isContent;
    });
  }

  #add(element: Element): void {
    const { builder } = this;
    const { name } = element;
    const kind = this.#kindOf(element);
    const skipped = SKIPPED.get(name);
    if (kind) {
      builder.begin(kind);
      this.#open.push(name);
      if (kind === 'folder') this.#addContentsOf(element);
      this.#open.pop();
      builder.end(element);
    } else if (skipped) this.skipped.set(skipped, (this.skipped.get(skipped) ?? 0) + 1);
    else if (isSelector(element)) builder.styles.add(element);
    else if (name === 'schema') builder.data.addSchema(element);
    else if (name === 'networklinkcontrol') this.#addControl(element);
    else this.#addContentsOf(element);
  }

  #addControl(element: Element): void {
    this.control = readControl(element, this.builder.fields);
    for (const update of childrenOf(element, 'update')) {
      const steps = update.children.filter(({ name }) => name === 'create' || name === 'change' || name === 'delete');
      this.updates.push({ targetHref: textOf(update, 'targethref') ?? '', steps });
    }
  }
}
