import { fadeColor } from '../../../features/fade-color.ts';
import type { GroundOverlay, LinkControl, ScreenOverlay } from '../../../features/kml/kml-data.ts';
import { cornersOfBox, sectorAround } from '../../../features/kml/parts.ts';
import { sendsBounds } from '../../../features/kml/read-link.ts';
import { boundsInView } from '../../../features/kml/view-format.ts';
import type { Sector } from '../../../geo/sector.ts';
import type { Outlook } from '../../frame.ts';
import { bitmapOf } from '../bitmap.ts';
import { newId } from '../context.ts';
import { Feed, type FeedRequest } from '../feed.ts';
import { inSteps } from '../presence.ts';
import type { Sheet } from '../sheet.ts';
import type { OverlayPaint } from '../worker/kml-jobs.ts';

/** An overlay whose picture is fetched while it shows. */
abstract class OverlayPicture<Overlay extends GroundOverlay | ScreenOverlay> {
  readonly feed: Feed | undefined;

  constructor(
    readonly sheet: Sheet,
    readonly overlay: Overlay,
  ) {
    const { link } = overlay;
    this.feed =
      link && new Feed(sheet.context, link, 'pictures', (request) => this.load(request), 'That overlay is not shown.');
  }

  /** In 255ths. */
  get opacity(): number {
    return this.overlay.color >>> 24 === 0 ? 0 : this.sheet.presence.opacities[this.overlay.node];
  }

  update(outlook: Outlook): void {
    if (this.opacity > 0) void this.feed?.pursue(outlook);
    else this.feed?.cancel();
  }

  dispose(): void {
    this.feed?.cancel();
  }

  protected abstract load(request: FeedRequest): Promise<LinkControl>;
}

/** A ground overlay as the tiles get it. A new object stands for any change. */
export type Paint = OverlayPaint & { sector: Sector };

export class GroundPicture extends OverlayPicture<GroundOverlay> {
  #corners = this.overlay.corners;
  #picture: number | undefined;
  #paint: Paint | undefined;

  /** Undefined while there is nothing to show. */
  get paint(): Paint | undefined {
    const [picture, corners] = [this.#picture, this.#corners];
    if (this.opacity === 0 || (this.feed && picture === undefined)) return undefined;
    const color = fadeColor(this.overlay.color, inSteps(this.opacity) / 255);
    if (this.#paint?.color !== color || this.#paint.picture !== picture)
      this.#paint = { picture, corners, color, sector: sectorAround(corners) };
    return this.#paint;
  }

  /** Shows the pictures of a file that is replaced until its own have come, where they have the same address and place. */
  static inherit(heirs: GroundPicture[], old: GroundPicture[]): void {
    const keyOf = ({ overlay }: GroundPicture) => `${overlay.link?.href} ${overlay.corners}`;
    const known = new Map(old.map((each) => [keyOf(each), each]));
    for (const heir of heirs) {
      const same = known.get(keyOf(heir));
      if (same) [heir.#picture, heir.#corners, same.#picture] = [same.#picture, same.#corners, undefined];
    }
  }

  override dispose(): void {
    super.dispose();
    this.#show(undefined);
  }

  protected async load({ href, isFresh, signal, outlook }: FeedRequest): Promise<LinkControl> {
    const { context, document } = this.sheet;
    const { link } = this.overlay;
    const id = newId();
    const asked = outlook && sendsBounds(link) && cornersOfBox(boundsInView(outlook, link?.viewBoundScale));
    try {
      const { expires, isFromServer } = await context.services.run(
        'openPicture',
        { id, from: document.id, href, isFresh },
        { signal },
      );
      signal.throwIfAborted();
      // A map server draws whatever is in view, and that is where its picture lies.
      if (asked && isFromServer) this.#corners = asked;
      this.#show(id);
      return { expires };
    } catch (error) {
      context.send('closePicture', { id });
      throw error;
    }
  }

  #show(picture: number | undefined): void {
    if (this.#picture !== undefined) this.sheet.context.send('closePicture', { id: this.#picture });
    this.#picture = picture;
  }
}

/** Larger than any screen. */
const MAX_SCREEN_SIDE = 4096;

export class ScreenPicture extends OverlayPicture<ScreenOverlay> {
  /** With the size of its file, which the canvas may be short of. */
  picture: { canvas: HTMLCanvasElement; width: number; height: number } | undefined;

  protected async load({ href, isFresh, signal }: FeedRequest): Promise<LinkControl> {
    const { context, document: kml } = this.sheet;
    const { file, expires } = await context.services.run('file', { from: kml.id, href, isFresh }, { signal });
    const bitmap = await bitmapOf(file, file.name);
    const { width, height } = bitmap;
    const canvas = Object.assign(document.createElement('canvas'), {
      width: Math.min(width, MAX_SCREEN_SIDE),
      height: Math.min(height, MAX_SCREEN_SIDE),
    });
    canvas.getContext('2d', { willReadFrequently: true })?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
    bitmap.close();
    this.picture = { canvas, width, height };
    return { expires };
  }
}
