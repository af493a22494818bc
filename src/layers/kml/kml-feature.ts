import { ALTITUDE } from '../../features/altitude.ts';
import type { ListStyle, NodeKind } from '../../features/kml/kml-data.ts';
import { dataAt, propertiesAt } from '../../features/kml/node-data.ts';
import { Reach } from '../../features/reach.ts';
import { type Position, placeIn, type Sector, wrapLongitude } from '../../geo/sector.ts';
import type { TimeRange } from '../../geo/time.ts';
import type { BalloonContent } from '../balloon-content.ts';
import type { Properties } from '../canvas.ts';
import { cssOf } from '../color.ts';
import type { LayerView } from '../layer.ts';
import { type BalloonFacts, balloonHtml } from './balloon-html.ts';
import type { KmlDocument } from './document.ts';
import type { KmlLayer } from './kml-layer.ts';
import type { Link } from './link.ts';
import type { Sheet } from './sheet.ts';
import { CHECK } from './switches.ts';
import { toView, viewOfSpot } from './views.ts';

/** A folder, placemark, overlay or link of a KML layer. These are made on demand, so compare them by `index`. */
export class KmlFeature {
  readonly layer: KmlLayer;
  readonly #sheet: Sheet;
  readonly #document: KmlDocument;
  readonly #node: number;

  /** @internal */
  constructor(layer: KmlLayer, sheet: Sheet, node: number) {
    this.layer = layer;
    this.#sheet = sheet;
    this.#document = sheet.document;
    this.#node = node;
  }

  /** As picking gives it. A file that is loaded again gives its features new ones. */
  get index(): number {
    return this.#document.base + this.#node;
  }

  /** Its place and those of its ancestors among their siblings, as in `0/3/2`. Empty for the root. */
  get path(): string {
    return this.#document.pathOf(this.#node);
  }

  get kind(): NodeKind {
    return this.#document.kindOf(this.#node);
  }

  get id(): string | undefined {
    return this.#document.text(this.#node, 'id');
  }

  /** Plain text, as is the snippet. */
  get name(): string {
    return this.#text('name') ?? '';
  }

  get snippet(): string {
    return this.#text('snippet') ?? '';
  }

  get parent(): KmlFeature | undefined {
    const document = this.#document;
    if (this.#node <= document.top) return undefined;
    const node = document.word(this.#node, 'parent');
    const link = node === document.top ? document.parent : undefined;
    return link ? new KmlFeature(this.layer, link.owner, link.node) : new KmlFeature(this.layer, this.#sheet, node);
  }

  get indexInParent(): number {
    return this.#node <= this.#document.top ? 0 : this.#document.placeOf(this.#node);
  }

  /** The children of a link are those of its file, once that has loaded. */
  get childCount(): number {
    const { sheet, node } = this.#holder;
    return sheet.document.childrenOf(node).length;
  }

  /** Whether it is switched on, or holds something that is. Its region and its time may still hide it. */
  get visible(): boolean {
    return (this.#sheet.presence.checks[this.#node] & (CHECK.isOn | CHECK.holdsOn)) !== 0;
  }

  /** Switches all that is in it too. In a radio folder, one child that is switched on switches off the others. */
  set visible(visible: boolean) {
    const { switches, context } = this.#sheet.tree;
    // A link that has yet to load has no children to switch on in its stead.
    if (visible && this.listStyle === 'check-off-only' && this.childCount > 0) return;
    for (let child: KmlFeature | undefined = this; visible && child; child = child.parent) {
      const { parent } = child;
      if (parent?.listStyle === 'radio' && !child.visible) switches.set(parent.path, false);
    }
    switches.set(this.path, Boolean(visible));
    context.changed();
  }

  /** Whether its file has it unfolded. */
  get open(): boolean {
    return this.#document.has(this.#node, 'isOpen');
  }

  get listStyle(): ListStyle {
    const { sheet, node } = this.#holder;
    return (
      this.#document.styles.of(this.#node).normal.listStyle ??
      sheet.document.styles.of(node).normal.listStyle ??
      'check'
    );
  }

  /** Around all that is in it, as far as that has loaded. */
  get bounds(): Sector | undefined {
    const document = this.#document;
    const reach = new Reach();
    reach.addSector(document.boundsOf(this.#node));
    for (const [node, { content, isGated }] of document.links) {
      const isWithin = node >= this.#node && node < document.word(this.#node, 'end');
      if (isWithin && content && !isGated) reach.addSector(new KmlFeature(this.layer, content, 0).bounds);
    }
    return reach.sector;
  }

  /** Of its first point, or else the middle of its bounds. Without a `height`, it is on the ground. */
  get position(): Position | undefined {
    const place = this.#sheet.points?.placeOf(this.#node);
    if (place) {
      const { lat, lon, height } = place.position;
      if (place.altitude === ALTITUDE.clamped) return { lat, lon };
      const ground = this.layer.groundAt({ lat, lon });
      return { lat, lon, height: place.altitude === ALTITUDE.relative ? height + ground : Math.max(height, ground) };
    }
    const { bounds } = this;
    const middle = bounds && placeIn(bounds, 0.5, 0.5);
    return middle && { lat: middle.lat, lon: wrapLongitude(middle.lon) };
  }

  /** For `camera.flyTo`: its LookAt or Camera, or else its bounds. */
  get view(): LayerView | Sector | undefined {
    const { ownView, bounds } = this;
    const top = this.#link?.content?.highest ?? this.#sheet.points?.placeOf(this.#node)?.position.height;
    return ownView ?? (bounds && viewOfSpot(bounds, top && Math.max(top, 0))) ?? bounds;
  }

  /** @internal */
  get ownView(): LayerView | undefined {
    const view = this.#link?.view ?? this.#document.viewOf(this.#node);
    return view && toView(view, (position) => this.layer.groundAt(position));
  }

  /** Its own, or that of the nearest ancestor that has one. */
  get time(): TimeRange | undefined {
    const entry = this.#document.word(this.#node, 'time');
    const { times } = this.#document.data;
    return entry === 0 ? undefined : { start: times[entry * 2 - 2], end: times[entry * 2 - 1] };
  }

  /** Its name, description and address, and its ExtendedData with the types of its Schema. */
  get properties(): Properties {
    return Object.fromEntries(propertiesAt(this.#document.data, this.#node));
  }

  /** For `viewer.balloon.open`. Undefined when it has nothing to say, or its style hides it. */
  get balloon(): BalloonContent | undefined {
    const document = this.#document;
    const { balloonText, balloonColor, balloonTextColor, balloonIsHidden } = document.styles.of(this.#node).normal;
    const html = balloonIsHidden ? '' : balloonHtml(balloonText, this.#facts, document.data.fields);
    if (!html) return undefined;
    const { services } = this.#sheet.context;
    return {
      title: this.name || 'Unnamed feature',
      html,
      position: this.#sheet.points?.placeOf(this.#node) && this.position,
      background: balloonColor === undefined ? undefined : cssOf(balloonColor | 0xff000000),
      textColor: balloonTextColor === undefined ? undefined : cssOf(balloonTextColor | 0xff000000),
      baseUrl: document.loaded.url,
      resolve: async (href) =>
        /^(https?:)?\/\//i.test(href) ? undefined : (await services.run('file', { from: document.id, href })).file,
      follow: (fragment) => this.layer.follow(this.#sheet, fragment),
    };
  }

  childAt(index: number): KmlFeature | undefined {
    const { sheet, node } = this.#holder;
    const child = sheet.document.childrenOf(node)[index];
    return child === undefined ? undefined : new KmlFeature(this.layer, sheet, child);
  }

  /** @internal Unlike `childCount`, it does not list a large folder. */
  get onlyChild(): KmlFeature | undefined {
    const { sheet, node } = this.#holder;
    const end = sheet.document.word(node, 'end');
    return end > node + 1 && sheet.document.word(node + 1, 'end') === end ? this.childAt(0) : undefined;
  }

  /** Asks again for the file of a link, or the picture of an overlay. */
  refresh(): void {
    const { groundOverlays, screenOverlays, context } = this.#sheet;
    const owner =
      this.#link ?? [...groundOverlays, ...screenOverlays].find(({ overlay }) => overlay.node === this.#node);
    owner?.feed?.schedule.request();
    context.changed();
  }

  get #link(): Link | undefined {
    return this.#document.links.get(this.#node);
  }

  /** The node whose children are this feature's. */
  get #holder(): { sheet: Sheet; node: number } {
    const content = this.#link?.content;
    return content ? { sheet: content, node: content.document.top } : { sheet: this.#sheet, node: this.#node };
  }

  /** A server may rename the link that leads to it. */
  #text(name: 'name' | 'description' | 'snippet'): string | undefined {
    return this.#link?.content?.document.data.control[name] ?? this.#document.text(this.#node, name);
  }

  get #facts(): BalloonFacts {
    const document = this.#document;
    return {
      id: this.id,
      name: this.#text('name'),
      description: this.#text('description'),
      snippet: this.#text('snippet'),
      address: document.text(this.#node, 'address'),
      data: dataAt(document.data, this.#node),
    };
  }
}
