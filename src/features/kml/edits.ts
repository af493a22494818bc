import { attributeOf, childOf, type Element } from './xml/element.ts';

/** What an Update asks of another file. */
export interface Update {
  targetHref: string;
  /** Its Create, Change and Delete elements, in order. */
  steps: Element[];
}

/** Of these an element has one only, under either name. */
const RIVALS = [
  ['point', 'linestring', 'linearring', 'polygon', 'multigeometry', 'model', 'track', 'multitrack'],
  ['timestamp', 'timespan'],
  ['lookat', 'camera'],
];

/** These come several at a time, as do the parts of a MultiGeometry, and cannot be paired with those of a change. */
const REPEATED = /^(placemark|folder|document|networklink|\w+overlay|innerboundaryis|(schema)?data|pair|alias)$/;

/** What a child of a change makes of its like in the target: the same object with new values, or else a new one. */
function changed(target: Element, child: Element): Element {
  const isWhole = child.children.length === 0 || REPEATED.test(child.name) || target.name.startsWith('multi');
  const old = isWhole ? undefined : childOf(target, child.name);
  const id = attributeOf(child, 'id');
  if (!old || (id !== undefined && id !== attributeOf(old, 'id'))) return structuredClone(child);
  const merged = structuredClone(old);
  applyChange(merged, child);
  return merged;
}

/** Each child of the change takes the place of those of its kind, and keeps those of their values that it leaves out. */
function applyChange(target: Element, change: Element): void {
  const replaced = new Set(change.children.flatMap(({ name }) => RIVALS.find((names) => names.includes(name)) ?? name));
  target.children = [
    ...target.children.filter(({ name }) => !replaced.has(name)),
    ...change.children.map((child) =>
      child === childOf(change, child.name) ? changed(target, child) : structuredClone(child),
    ),
  ];
  for (const [name, value] of change.attributes ?? [])
    if (name !== 'targetid' && name !== 'id') target.attributes?.set(name, value);
}

/**
 * The sum of all the updates to one file, which is then read again with them. Columns are never edited, and however long
 * a feed runs, this grows only with what it leaves standing.
 */
export class Edits {
  readonly #changes = new Map<string, Element>();
  readonly #deleted = new Set<string>();
  /** For each container of the file, an element that holds what was made in it. */
  readonly #created = new Map<string, Element>();
  /** All that is in those, by id, while an update is added. */
  readonly #made = new Map<string, { parent: Element; element: Element }>();
  readonly #met = new Set<string>();

  add({ steps }: Update): void {
    for (const holder of this.#created.values()) this.#index(holder);
    for (const { name, children } of steps) {
      for (const element of children) {
        const id = attributeOf(element, 'targetid')?.replace(/^#/, '');
        if (id) this.#addStep(name, id, element);
      }
    }
    this.#made.clear();
  }

  /** Says whether the element stays, without looking inside it. */
  keeps(element: Element): boolean {
    const id = attributeOf(element, 'id');
    if (id !== undefined && this.#deleted.has(id)) this.#met.add(id);
    return id === undefined || !this.#deleted.has(id);
  }

  /** Edits an element of the file, and all that is in it. */
  apply(element: Element): void {
    element.children = element.children.filter((child) => this.keeps(child));
    for (const child of element.children) this.apply(child);
    const id = attributeOf(element, 'id') ?? '';
    const [change, created] = [this.#changes.get(id), this.#created.get(id)];
    if (change) applyChange(element, change);
    if (created) element.children = element.children.concat(structuredClone(created.children));
    if (change || created) this.#met.add(id);
  }

  /** Forgets the edits that the last reading found no target for, and gives their ids. */
  dropUnmet(): string[] {
    const lists = [this.#changes, this.#deleted, this.#created];
    const unmet = new Set(lists.flatMap((list) => [...list.keys()]).filter((id) => !this.#met.has(id)));
    for (const id of unmet) for (const list of lists) list.delete(id);
    this.#met.clear();
    return [...unmet];
  }

  #addStep(step: string, id: string, element: Element): void {
    const made = this.#made.get(id);
    if (step === 'delete' && made) {
      const place = made.parent.children.indexOf(made.element);
      if (place >= 0) made.parent.children.splice(place, 1);
      this.#made.delete(id);
    } else if (step === 'delete') {
      this.#deleted.add(id);
      this.#changes.delete(id);
      this.#created.delete(id);
    } else if (step === 'create') {
      const target = made?.element ?? this.#created.get(id) ?? { ...element, children: [] };
      if (!made) this.#created.set(id, target);
      for (const child of element.children) target.children.push(child);
      this.#index(target, element.children);
    } else {
      const target = made?.element ?? this.#changes.get(id);
      if (target) applyChange(target, element);
      else this.#changes.set(id, element);
      if (made) this.#index(made.element, made.element.children.slice(-element.children.length));
    }
  }

  #index(parent: Element, children = parent.children): void {
    for (const element of children) {
      const id = attributeOf(element, 'id');
      if (id) this.#made.set(id, { parent, element });
      this.#index(element);
    }
  }
}
