import type { Rect, Size } from '../../math/rect.ts';
import { insist, ShelfAllocator } from './shelf-allocator.ts';

/** Something that needs room. The layout fills in where it is. */
export interface Tenant {
  readonly slot: Size;
  place: { page: number; rect: Rect } | undefined;
}

/** A label on the shelf of a large icon keeps all that height from coming free. Refusing it halves the compactions. */
const SLACK = 3;

function allocateIn(pages: readonly ShelfAllocator[], { width, height }: Size, slack?: number): Tenant['place'] {
  for (const [page, allocator] of pages.entries()) {
    const rect = allocator.allocate(width, height, slack);
    if (rect) return { page, rect };
  }
  return undefined;
}

/** Who lies where, on pages of one size, as the layers of an array texture must be. */
export class Layout<Item extends Tenant> {
  width: number;
  height: number;
  usedArea = 0;
  readonly #largest: Size;
  readonly #tenants = new Set<Item>();
  #pages: ShelfAllocator[];

  constructor(initial: Size, largest: Size) {
    this.width = initial.width;
    this.height = initial.height;
    this.#largest = largest;
    this.#pages = [this.#newPage()];
  }

  get pageCount(): number {
    return this.#pages.length;
  }

  /** From 0 to 1: how much of the occupied stretch of the pages is holes. */
  get fragmentation(): number {
    const holes = this.#pages.reduce((sum, page) => sum + page.holes, 0);
    return holes && holes / (holes + this.usedArea);
  }

  /** Says whether there was room as things stand. */
  insert(tenant: Item, where: 'thriftily' | 'anywhere' = 'thriftily'): boolean {
    tenant.place = allocateIn(this.#pages, tenant.slot, where === 'thriftily' ? SLACK : undefined);
    if (tenant.place) this.#admit(tenant);
    return tenant.place !== undefined;
  }

  remove(tenant: Item): void {
    if (!tenant.place) return;
    this.#pages[tenant.place.page].free(tenant.place.rect);
    tenant.place = undefined;
    this.#tenants.delete(tenant);
    this.usedArea -= tenant.slot.width * tenant.slot.height;
  }

  /** Doubles a side: one that is too short for `slot`, or else the shorter. False at the largest size. */
  grow(slot: Size): boolean {
    const [canWiden, canDeepen] = [this.width < this.#largest.width, this.height < this.#largest.height];
    if (!canWiden && !canDeepen) return false;
    const wantsWidth = slot.width > this.width || (slot.height <= this.height && this.width <= this.height);
    if (canWiden && (wantsWidth || !canDeepen)) this.width = Math.min(this.width * 2, this.#largest.width);
    else this.height = Math.min(this.height * 2, this.#largest.height);
    for (const page of this.#pages) page.grow(this.width, this.height);
    return true;
  }

  addPage(): void {
    this.#pages.push(this.#newPage());
  }

  /**
   * Packs everything afresh, tallest first, on no more pages than there are. Gives those that moved; or undefined,
   * with nothing changed, if they do not all fit.
   */
  repack(newcomer?: Item): Item[] | undefined {
    const tenants = newcomer ? [...this.#tenants, newcomer] : [...this.#tenants];
    tenants.sort(({ slot: a }, { slot: b }) => b.height - a.height || b.width - a.width);
    // An atlas that is short of room keeps its pages: it would soon want them back, and each change is a full upload.
    const pages = Array.from({ length: newcomer ? this.#pages.length : 1 }, () => this.#newPage());
    const places: Tenant['place'][] = [];
    for (const { slot } of tenants) {
      let place = allocateIn(pages, slot);
      if (!place && pages.length < this.#pages.length) {
        pages.push(this.#newPage());
        place = allocateIn(pages, slot);
      }
      if (!place) return undefined;
      places.push(place);
    }

    const moved = tenants.filter(({ place }, index) => {
      const next = places[index];
      return place && (place.page !== next?.page || place.rect.x !== next.rect.x || place.rect.y !== next.rect.y);
    });
    for (const [index, tenant] of tenants.entries()) tenant.place = places[index];
    this.#pages = pages;
    if (newcomer) this.#admit(newcomer);
    return moved;
  }

  /** Throws if an invariant is broken, and otherwise gives the tenants. For tests. */
  check(): ReadonlySet<Item> {
    const rects = this.#pages.map((page) => new Set(page.check()));
    let area = 0;
    for (const { place, slot } of this.#tenants) {
      insist(place !== undefined && rects[place.page].delete(place.rect), 'each tenant has a rectangle of its own');
      area += slot.width * slot.height;
    }
    insist(area === this.usedArea, 'the used area is that of the tenants');
    insist(!rects.some(({ size }) => size > 0), 'no rectangle is leaked');
    return this.#tenants;
  }

  #admit(tenant: Item): void {
    this.#tenants.add(tenant);
    this.usedArea += tenant.slot.width * tenant.slot.height;
  }

  #newPage(): ShelfAllocator {
    return new ShelfAllocator(this.width, this.height);
  }
}
