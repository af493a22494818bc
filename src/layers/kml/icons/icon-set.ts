import type { KmlStyle } from '../../../features/kml/kml-data.ts';
import { inTurns } from '../../../io/concurrency.ts';
import { messageOf } from '../../../io/errors.ts';
import { type IconFit, MarkerSet } from '../../markers/marker-set.ts';
import type { IconSource } from '../../sprites/sprite-atlas.ts';
import { iconOfStyle, type KmlIcon } from '../looks.ts';
import type { Sheet } from '../sheet.ts';
import { MARKER_DEFAULTS } from '../worker/dress.ts';
import { DEFAULT_PIN, type StockIcon, stockIconFor } from './stock-icons.ts';

/** Google Earth shows any icon with its shorter side so many pixels long, at a scale of 1. */
const ICON_SIZE = 32;
/** As many as a server is asked for at once. The page hands out the next, so loading gives way to a frame in progress. */
const JOBS_AT_ONCE = 6;
/** In milliseconds. */
const SLOW_JOB = 300;

/** What stands for an icon: its own picture, or one of ours. */
type Art = StockIcon | { source: IconSource; anchor?: undefined };

/** Many icons differ only in their hot spot. */
const pictureKey = ({ href, iconCrop }: KmlIcon) => `${href} ${iconCrop}`;

/** The markers of one document, whose icons are fetched when they first come into view. */
export class IconSet extends MarkerSet {
  readonly #wanted: readonly KmlIcon[];
  readonly #art: (Art | undefined)[] = [];
  readonly #fits: IconFit[] = [];
  readonly #isAsked = new Set<number>();
  readonly #pictures = new Map<string, Promise<IconSource>>();
  readonly #inTurn = inTurns(JOBS_AT_ONCE, SLOW_JOB);
  readonly #lifetime = new AbortController();

  constructor(readonly sheet: Sheet) {
    const { icons, markers, top, largestScale } = sheet.document.data.points;
    super(
      icons.map(() => DEFAULT_PIN.source),
      ...MARKER_DEFAULTS,
    );
    this.#wanted = icons;
    this.points.adopt(markers);
    Object.assign(this, { top, isRaised: top > 0, largestScale, farthestAnchor: 1 });
  }

  /** Spares a file that is loaded over and over from fetching its icons each time. */
  inherit(old: IconSet): void {
    const known = new Map(old.#wanted.map((icon, number) => [pictureKey(icon), old.#art[number]]));
    for (const [number, icon] of this.#wanted.entries()) {
      const art = known.get(pictureKey(icon));
      if (!art || art.anchor) continue;
      this.#art[number] = art;
      this.#isAsked.add(number);
    }
  }

  /** The icon of a style, or `fallback` while that is on its way. */
  numberFor(style: KmlStyle, fallback: number): number {
    const key = JSON.stringify(iconOfStyle(style));
    const icon = this.#wanted.findIndex(
      (each) => each.href === (style.icon || undefined) && JSON.stringify(each) === key,
    );
    return icon >= 0 && this.sourceOf(icon) ? icon : fallback;
  }

  lastFitOf(icon: number): IconFit {
    return this.#fits[icon] ?? { width: ICON_SIZE, height: ICON_SIZE };
  }

  override sourceOf(icon: number): IconSource | undefined {
    if (!this.#isAsked.has(icon)) {
      this.#isAsked.add(icon);
      const { href } = this.#wanted[icon];
      // Ours shows at once, in case Google's is slow to come or never does.
      this.#art[icon] = href === undefined ? DEFAULT_PIN : stockIconFor(href);
      if (href && !href.startsWith('root:'))
        void this.sheet.context.track(() => this.#load(icon, href), { isOneOfMany: true });
    }
    return this.#art[icon]?.source;
  }

  override fitOf(icon: number, { width, height }: IconFit): IconFit {
    const [shareX, pixelsX, shareY, pixelsY] = this.#wanted[icon].hotSpot ?? [0.5, 0, 0.5, 0];
    const anchor = this.#art[icon]?.anchor ?? [shareX + pixelsX / width, 1 - shareY - pixelsY / height];
    const scale = ICON_SIZE / Math.max(Math.min(width, height), Math.max(width, height) / 8);
    this.farthestAnchor = Math.max(
      this.farthestAnchor,
      ...anchor.map((share) => Math.min(Math.abs(share - 0.5), 2) + 0.5),
    );
    this.#fits[icon] = { width: width * scale, height: height * scale, anchor };
    return this.#fits[icon];
  }

  dispose(): void {
    this.#lifetime.abort();
  }

  async #load(icon: number, href: string): Promise<void> {
    const { context, document } = this.sheet;
    const { signal } = this.#lifetime;
    const isStock = this.#art[icon] !== undefined;
    // A secure page may not ask for Google's icons as they are written.
    const address = isStock && globalThis.location?.protocol === 'https:' ? href.replace(/^http:/i, 'https:') : href;
    const { iconCrop: crop } = this.#wanted[icon];
    const key = pictureKey(this.#wanted[icon]);
    const fetch = () => context.services.run('icon', { from: document.id, href: address, crop }, { signal });
    const picture = this.#pictures.get(key) ?? this.#inTurn(fetch);
    this.#pictures.set(key, picture);
    try {
      this.#art[icon] = { source: await picture };
    } catch (error) {
      if (signal.aborted) return;
      const { name } = document.data;
      context.warn(
        isStock
          ? `${name}: Google's icons cannot be loaded, so ours stand in.`
          : `${messageOf(error)} A pin stands in for that icon.`,
      );
      this.#art[icon] ??= DEFAULT_PIN;
    }
    this.iconRevision++;
  }
}
