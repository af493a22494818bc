import { folderOf } from '../../io/file-names.ts';
import { looseName } from '../../io/links.ts';
import type { Fields } from './fields.ts';
import type { KmlStyle, ListStyle, StylePair } from './kml-data.ts';
import { attributeOf, childOf, childrenOf, type Element, textOf } from './xml/element.ts';

/** A style that is named, and those that are laid over it. */
interface Reference {
  url?: string;
  selectors: Selector[];
}

type Selector = { style: KmlStyle } | { normal?: Reference; highlight?: Reference };

/** Gives the sheet of another file, or undefined after a warning. */
export type SheetLoader = (href: string) => Promise<StyleSheet | undefined>;

/** Style maps may name style maps, and in a circle too. */
const DEEPEST_REFERENCE = 6;
const COLOR_MODES = new Map(Object.entries({ normal: false, random: true }));
const DISPLAY_MODES = new Map(Object.entries({ default: false, hide: true }));
const LIST_STYLES = new Map<string, ListStyle>([
  ['check', 'check'],
  ['radiofolder', 'radio'],
  ['checkoffonly', 'check-off-only'],
  ['checkhidechildren', 'hide-children'],
]);

export const isSelector = ({ name }: Element): boolean =>
  name === 'style' || name === 'stylemap' || name === 'cascadingstyle';

function readIcon(icon: Element | undefined, fields: Fields): KmlStyle {
  if (!icon) return {};
  const [x, y, width, height] = ['x', 'y', 'w', 'h'].map((name) => Math.max(fields.number(icon, name) ?? 0, 0));
  return {
    icon: textOf(icon, 'href') ?? icon.text.trim(),
    iconCrop: x + y + width + height > 0 ? [x, y, width, height] : undefined,
  };
}

function readStyle(element: Element, fields: Fields): KmlStyle {
  const [icon, label, line, fill, balloon, list] = ['icon', 'label', 'line', 'poly', 'balloon', 'list'].map((kind) =>
    childOf(element, `${kind}style`),
  );
  // Before KML 2.1, one colour served for lines and fills, and an icon stood directly in the style.
  const geometryColor = fields.color(element, 'geomcolor');
  const style: KmlStyle = {
    ...readIcon(childOf(icon, 'icon') ?? childOf(element, 'icon'), fields),
    hotSpot: fields.vector(icon, 'hotspot'),
    iconColor: fields.color(icon, 'color'),
    iconIsRandom: fields.choice(icon, 'colormode', COLOR_MODES),
    iconScale: fields.number(icon, 'scale'),
    iconHeading: fields.number(icon, 'heading'),
    labelColor: fields.color(label, 'color') ?? fields.color(element, 'labelcolor'),
    labelIsRandom: fields.choice(label, 'colormode', COLOR_MODES),
    labelScale: fields.number(label, 'scale') ?? fields.number(element, 'labelscale'),
    lineColor: fields.color(line, 'color') ?? geometryColor,
    lineIsRandom: fields.choice(line, 'colormode', COLOR_MODES),
    lineWidth: fields.number(line, 'width') ?? fields.number(element, 'geomscale'),
    fillColor: fields.color(fill, 'color') ?? geometryColor,
    fillIsRandom: fields.choice(fill, 'colormode', COLOR_MODES),
    isFilled: fields.boolean(fill, 'fill'),
    isOutlined: fields.boolean(fill, 'outline'),
    balloonText: textOf(balloon, 'text'),
    balloonColor: fields.color(balloon, 'bgcolor') ?? fields.color(balloon, 'color'),
    balloonTextColor: fields.color(balloon, 'textcolor'),
    balloonIsHidden: fields.choice(balloon, 'displaymode', DISPLAY_MODES),
    listStyle: fields.choice(list, 'listitemtype', LIST_STYLES),
  };
  // What a style leaves out must not undo what lies under it.
  for (const key of Object.keys(style) as (keyof KmlStyle)[]) if (style[key] === undefined) delete style[key];
  return style;
}

/** The styles of one file. A feature may name one that comes later, so they are put together at the end. */
export class StyleSheet {
  readonly #shared = new Map<string, Selector>();
  readonly #loosely = new Map<string, Selector>();
  readonly #references: Reference[] = [];
  /** Features that are styled alike share a reference. */
  readonly #numbers = new Map<string, number>();
  /** For the sheet of another file: how it reaches further ones. */
  ownLoader: SheetLoader | undefined;

  constructor(readonly fields: Fields) {}

  /** Reads a Style or a StyleMap, and files it under its id. */
  add(element: Element): Selector {
    const inner = element.name === 'cascadingstyle' ? (childOf(element, 'style') ?? element) : element;
    const pair = (key: string) => {
      const found = childrenOf(inner, 'pair').find((each) => (textOf(each, 'key')?.toLowerCase() ?? 'normal') === key);
      return found && this.#referenceIn(found);
    };
    const selector =
      inner.name === 'stylemap'
        ? { normal: pair('normal'), highlight: pair('highlight') }
        : { style: readStyle(inner, this.fields) };
    const id = attributeOf(element, 'id');
    if (id) this.#shared.set(id, selector);
    if (id) this.#loosely.set(looseName(id.replace(/^#/, '')), selector);
    return selector;
  }

  /** The number of a feature's style, from 1; 0 if it has none. */
  numberFor(feature: Element): number {
    const own = feature.children.some(isSelector) ? this.#referenceIn(feature) : undefined;
    const key = own ? JSON.stringify(own) : textOf(feature, 'styleurl');
    if (key === undefined) return 0;
    let number = this.#numbers.get(key);
    if (!number) {
      number = this.#references.push(own ?? { url: key, selectors: [] });
      this.#numbers.set(key, number);
    }
    return number;
  }

  /** The style for each number. Without a loader, those of other files are passed over. */
  async resolve(load: SheetLoader | undefined): Promise<StylePair[]> {
    const pairs: StylePair[] = [{ normal: {} }];
    for (const reference of this.#references) {
      const normal = await this.#flatten(reference, 'normal', load, 0);
      const highlight = await this.#flatten(reference, 'highlight', load, 0);
      pairs.push(JSON.stringify(highlight) === JSON.stringify(normal) ? { normal } : { normal, highlight });
    }
    return pairs;
  }

  #referenceIn(element: Element): Reference {
    // More than a few have no use, and many that named each other would multiply.
    const selectors = element.children
      .filter(isSelector)
      .map((child) => this.add(child))
      .slice(-3);
    return { url: textOf(element, 'styleurl'), selectors };
  }

  async #flatten(
    { url, selectors }: Reference,
    state: 'normal' | 'highlight',
    load: SheetLoader | undefined,
    depth: number,
  ): Promise<KmlStyle> {
    if (depth > DEEPEST_REFERENCE) {
      this.fields.warnings.warnOfMany(
        'styles are behind too many style maps',
        'a style is behind too many style maps, and is not applied.',
      );
      return {};
    }
    const style = url ? await this.#follow(url, state, load, depth) : {};
    for (const selector of selectors) {
      const pair = 'style' in selector ? undefined : (selector[state] ?? selector.normal);
      const over = 'style' in selector ? selector.style : pair && (await this.#flatten(pair, state, load, depth + 1));
      if (over?.icon !== undefined) delete style.iconCrop;
      Object.assign(style, over);
    }
    return style;
  }

  async #follow(
    url: string,
    state: 'normal' | 'highlight',
    load: SheetLoader | undefined,
    depth: number,
  ): Promise<KmlStyle> {
    // Google Earth's own defaults, which are ours too.
    if (url.startsWith('root:')) return {};
    // People often leave out the # of a style in the same file.
    const [href, id] = [url.slice(0, Math.max(0, url.indexOf('#'))), url.slice(url.indexOf('#') + 1)];
    const sheet = href ? ((await load?.(href)) ?? this) : this;
    const selector = sheet.#shared.get(id) ?? sheet.#loosely.get(looseName(id));
    if (!selector && (!href || sheet !== this))
      this.fields.warnings.warnOfMany('styles are missing', `the style "${url}" is missing.`);
    if (!selector) return {};
    const style = await sheet.#flatten({ selectors: [selector] }, state, sheet.ownLoader ?? load, depth + 1);
    const isRelative = sheet !== this && style.icon && !/^([a-z][a-z\d+.-]*:)/i.test(style.icon);
    return isRelative ? { ...style, icon: besideFile(href, style.icon as string) } : style;
  }
}

/** An address that is relative to another file, as the file that names that one would write it. */
function besideFile(file: string, address: string): string {
  if (/^[^?]*\.kmz$/i.test(file)) return `${file}/${address}`;
  if (/^https?:/i.test(file)) return URL.canParse(address, file) ? new URL(address, file).href : address;
  return folderOf(file) + address;
}
