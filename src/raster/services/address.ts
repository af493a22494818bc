import { TerrellaError } from '../../io/errors.ts';
import type { RasterOptions } from '../raster.ts';

/** Which service an address is that of. Any other address is that of a file. */
export function serviceKindOf(url: string): 'template' | 'wms' | 'wmts' | undefined {
  if (!/^https?:/i.test(url)) return undefined;
  if (/(\{|%7B)(z|q|quadkey)(\}|%7D)/i.test(url)) return 'template';
  if (/[?&]service=wmts\b|WMTSCapabilities\.xml/i.test(url)) return 'wmts';
  return /[?&](service=wms\b|request=getmap\b|layers=)/i.test(url) ? 'wms' : undefined;
}

export const isDocument = (url: string) => /\.xml$/i.test(new URL(url).pathname);

export const MAX_ZOOM = 24;

const zoom = (text: string) => (/^\d+$/.test(text) && Number(text) <= MAX_ZOOM ? Number(text) : undefined);
const among =
  (...values: string[]) =>
  (text: string) =>
    values.find((value) => value === text.toLowerCase());

const FRAGMENT_OPTIONS: Record<
  string,
  [option: keyof RasterOptions, parse: (text: string) => unknown, expected: string]
> = {
  encoding: ['encoding', among('terrarium', 'terrain-rgb', 'bil'), 'terrarium, terrain-rgb or bil'],
  kind: ['kind', among('elevation', 'imagery'), 'elevation or imagery'],
  layer: ['layer', String, 'a name'],
  minzoom: ['minZoom', zoom, 'a whole number up to 24'],
  maxzoom: ['maxZoom', zoom, 'a whole number up to 24'],
  attribution: ['attribution', String, 'text'],
};

/** Options may follow a `#`, which no server sees. That lets each source of a command have its own. */
export function withAddressOptions(
  address: string,
  given: RasterOptions,
  file: string,
): { url: string; options: RasterOptions } {
  const [url, fragment = ''] = /^https?:/i.test(address) ? address.split(/#(.*)/s) : [address];
  const options = { ...given };
  for (const [name, text] of new URLSearchParams(fragment)) {
    const known = Object.hasOwn(FRAGMENT_OPTIONS, name.toLowerCase())
      ? FRAGMENT_OPTIONS[name.toLowerCase()]
      : undefined;
    const value = known?.[1](text);
    if (!known || value === undefined) {
      const reason = known
        ? `${name} is ${known[2]}, not "${text}"`
        : `"${name}" is not one of ${Object.keys(FRAGMENT_OPTIONS).join(', ')}`;
      throw new TerrellaError('invalid-argument', `after the # of its address, ${reason}.`, { file });
    }
    Object.assign(options, { [known[0]]: value });
  }
  return { url, options };
}

/** The parameters of an OGC address, whose names have no letter case. */
export class Query {
  readonly #url: URL;

  constructor(url: string) {
    this.#url = new URL(url);
  }

  get(name: string): string | undefined {
    return [...this.#url.searchParams].find(([key]) => key.toUpperCase() === name)?.[1] || undefined;
  }

  /**
   * Where requests go, given the address that the capabilities name. That counts only if they are a plain file: a server
   * behind a proxy often names one that its users cannot reach.
   */
  endpoint(named: string | undefined): Query {
    const { href } = this.#url;
    return named && isDocument(href) && URL.canParse(named, href) ? new Query(new URL(named, href).href) : this;
  }

  /** Adds to another address of the same server the parameters that it lacks, such as a key, but for those left out. */
  passOn(address: string, leftOut: string[]): string {
    const target = new URL(address);
    if (target.origin !== this.#url.origin) return address;
    const own = [...target.searchParams.keys()].map((key) => key.toUpperCase());
    const added = [...this.#url.searchParams].filter(([key]) => ![...own, ...leftOut].includes(key.toUpperCase()));
    target.search = [target.search, String(new URLSearchParams(added))].filter(Boolean).join('&');
    return target.href;
  }

  /** The address with these parameters in place of any of the same names. Undefined removes one. */
  with(parameters: Record<string, string | number | undefined>): string {
    const kept = [...this.#url.searchParams].filter(([key]) => !(key.toUpperCase() in parameters));
    const pairs = [...kept, ...Object.entries(parameters).filter(([, value]) => value !== undefined)];
    // Some servers do not undo the escaping of the characters that separate values.
    const escaped = (text: unknown) => encodeURIComponent(String(text)).replace(/%2C|%3A|%2F/g, decodeURIComponent);
    return `${this.#url.origin}${this.#url.pathname}?${pairs.map((pair) => pair.map(escaped).join('=')).join('&')}`;
  }
}
