import { messageOf, TerrellaError } from '../../io/errors.ts';
import type { Outlook } from '../frame.ts';
import { type KmlContext, newId } from './context.ts';
import { KmlDocument } from './document.ts';
import type { Link } from './link.ts';
import { GroundPicture } from './overlays/overlay-pictures.ts';
import { Sheet } from './sheet.ts';
import { Switches } from './switches.ts';
import type { LoadedKml } from './worker/kml-jobs.ts';

/** Links that fan out at every level would otherwise never end. */
const MAX_DOCUMENTS = 4096;
/** So many files that have left the view are kept, so that one on the edge is not loaded over and over. */
const SPARE_DOCUMENTS = 16;
/** What one frame spends on regions, in milliseconds. */
const TIME_SLICE = 8;

interface WaitingUpdate {
  from: Sheet;
  update: number;
}

const withoutQuery = (identity: string) => identity.replace(/[?#].*/, '');
const originOf = (identity: string) => /^https?:\/\/[^/]+/.exec(identity)?.[0];

/** The file of a layer and those that its links have loaded: which of them show, and which are let go. */
export class SheetTree {
  readonly switches = new Switches();
  root: Sheet;
  /** Those that the last frame showed, parents first. */
  active: Sheet[] = [];
  readonly #sheets = new Map<KmlDocument, Sheet>();
  /** Links whose regions have left the view, the latest last. */
  readonly #spare = new Set<Link>();
  #updates: WaitingUpdate[] = [];
  #isUpdating = false;

  constructor(
    readonly context: KmlContext,
    id: number,
    loaded: LoadedKml,
  ) {
    this.root = this.#add(id, loaded, undefined);
    this.#announce(this.root);
  }

  get sheets(): Iterable<Sheet> {
    return this.#sheets.values();
  }

  /** Each update builds on the last, so a file must not be replaced before its own are applied. */
  hasUpdatesFrom(sheet: Sheet | undefined): boolean {
    return this.#updates.some(({ from }) => from === sheet);
  }

  checkRoom({ data }: KmlDocument): void {
    if (this.#sheets.size < MAX_DOCUMENTS) return;
    throw new TerrellaError('limit-exceeded', `its links lead to over ${MAX_DOCUMENTS} files at once.`, {
      file: data.name,
    });
  }

  /** Makes a file that has been read the content of a link, in place of what that had. */
  install(id: number, loaded: LoadedKml, link: Link): void {
    const [old, sheet] = [link.content, this.#add(id, loaded, link)];
    link.content = sheet;
    if (old && link.spec.resetsVisibility) this.switches.clearBeneath(link.path);
    if (old) this.#replace(old, sheet);
    this.#announce(sheet);
  }

  forget(sheet: Sheet): void {
    this.#sheets.delete(sheet.document);
    this.active = this.active.filter((each) => each !== sheet);
    this.#updates = this.#updates.filter(({ from }) => from !== sheet);
    for (const link of sheet.document.links.values()) this.#spare.delete(link);
  }

  update(outlook: Outlook): void {
    const deadline = performance.now() + TIME_SLICE;
    const hasTime = () => performance.now() < deadline;
    const active: Sheet[] = [];
    // Level by level, so that the coarse files of a super-overlay are asked for before the fine.
    const queue = [{ sheet: this.root, opacity: 255 }];
    for (const { sheet, opacity } of queue) {
      sheet.update(outlook, opacity, hasTime);
      active.push(sheet);
      for (const link of sheet.document.links.values()) {
        const fade = link.update(outlook);
        if (link.isActive) this.#spare.delete(link);
        if (link.isActive && link.content) queue.push({ sheet: link.content, opacity: fade });
        else if (link.content && link.isGated) this.#spare.add(link);
      }
    }
    this.active = active;
    this.#trim();
    this.#applyUpdates();
  }

  /** Follows the links that wait for nothing, and theirs, so that it is known where the layer lies. */
  async preload(signal: AbortSignal): Promise<void> {
    const loads = new Set<Promise<void>>();
    do {
      for (const { document } of this.sheets) {
        for (const link of document.links.values()) {
          const isPlain = !link.isGated && link.isSwitchedOn && document.word(link.node, 'time') === 0;
          const load = isPlain ? link.feed.pursue(undefined) : undefined;
          if (load) loads.add(load);
          void load?.then(() => loads.delete(load));
        }
      }
      if (loads.size === 0) return;
      await Promise.race(loads);
    } while (!signal.aborted);
  }

  #add(id: number, loaded: LoadedKml, parent: Link | undefined): Sheet {
    const sheet = new Sheet(this, new KmlDocument(id, loaded, parent));
    this.#sheets.set(sheet.document, sheet);
    return sheet;
  }

  #replace(old: Sheet, sheet: Sheet): void {
    this.switches.carryOver(old.document, sheet.document);
    // The old picture stands until the new one's tiles are made, so that a feed does not blink.
    sheet.shapes?.succeed(old.shapes);
    sheet.points?.succeed(old.points);
    GroundPicture.inherit(sheet.groundOverlays, old.groundOverlays);
    old.dispose();
  }

  #announce(from: Sheet): void {
    const { data, loaded } = from.document;
    for (const warning of data.warnings) this.context.warn(warning);
    if (data.control.message) this.context.warn(`${data.name} says: ${data.control.message}`);
    this.#updates.push(...loaded.updateTargets.map((_, update) => ({ from, update })));
  }

  #trim(): void {
    const sizeOf = ({ content }: Link) => (content ? [...content.document.family()].length : 0);
    let excess = [...this.#spare].reduce((sum, link) => sum + sizeOf(link), -SPARE_DOCUMENTS);
    for (const link of this.#spare) {
      if (excess <= 0) return;
      excess -= sizeOf(link);
      this.#spare.delete(link);
      link.unload();
      queueMicrotask(() => this.context.changed());
    }
  }

  #targetOf({ from, update }: WaitingUpdate): Sheet | undefined {
    const wanted = from.document.loaded.updateTargets[update];
    const others = [...this.sheets].filter((sheet) => sheet !== from);
    return (
      others.find(({ document: { loaded } }) => loaded.identity === wanted || loaded.url === wanted) ??
      others.find(({ document }) => withoutQuery(document.loaded.identity) === withoutQuery(wanted))
    );
  }

  /** One at a time and in order, each as soon as its target is there. */
  #applyUpdates(): void {
    const [next] = this.#updates;
    if (!next || this.#isUpdating) return;
    const { context } = this;
    const target = this.#targetOf(next);
    if (!target && context.pending > 0) return;
    this.#updates.shift();
    this.#isUpdating = true;
    const { name } = next.from.document.data;
    void context.track(async () => {
      await this.#applyUpdate(next, target).catch((error) =>
        context.warn(`${name}: an update is left out: ${messageOf(error)}`),
      );
      this.#isUpdating = false;
    });
  }

  async #applyUpdate({ from, update }: WaitingUpdate, old: Sheet | undefined): Promise<void> {
    const { loaded: source } = from.document;
    if (!old) throw new Error(`it is for "${source.updateTargets[update]}", which is not loaded.`);
    const origin = originOf(source.identity);
    if (origin && origin !== originOf(old.document.loaded.identity))
      throw new Error('a server may update only its own files.');
    const { services } = this.context;
    const [id, target] = [newId(), old.document.id];
    await services.run('edit', { target, from: from.document.id, update });
    const loaded = await services.run('reread', { id, from: target });
    if (!this.#sheets.has(old.document)) return this.context.send('close', { id });

    const { parent } = old.document;
    const sheet = this.#add(id, loaded, parent);
    // Links that the update left alone keep their files. One of them may be the very link that sends the updates.
    for (const [node, fresh] of sheet.document.links) {
      const same = [...old.document.links].find(
        ([, { spec }]) => JSON.stringify(spec.link) === JSON.stringify(fresh.spec.link),
      );
      if (!same) continue;
      old.document.links.delete(same[0]);
      sheet.document.links.set(node, Object.assign(same[1], { owner: sheet, spec: fresh.spec }));
    }
    if (parent) parent.content = sheet;
    else this.root = sheet;
    this.#replace(old, sheet);
    for (const warning of loaded.data.warnings) this.context.warn(warning);
  }
}
