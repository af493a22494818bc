import { type Sector, sectorFrom } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { HttpClient } from '../../io/http/http-client.ts';
import { parseXml, type XmlElement } from '../../io/xml.ts';

/** The size of a pixel, in metres, by which the standards give scales. */
export const STANDARD_PIXEL = 0.00028;

/** The elements at the end of a path of names. */
export function all(parent: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    parent ? [parent] : [],
  );
}

export function textOf(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  return all(parent, ...path)[0]?.text.trim() || undefined;
}

/** The numbers of a position. XML Schema spells infinity INF. */
export function pairIn(parent: XmlElement | undefined, ...path: string[]): number[] {
  return (textOf(parent, ...path) ?? '').split(/\s+/).map((word) => Number(word.replace('INF', 'Infinity')));
}

/** The sector of a box in degrees, which may cross 180° or have no end. Undefined if it is no box. */
export function sectorOf(west: number, south: number, east: number, north: number): Sector | undefined {
  const span = east > west ? east - west : east - west + 360;
  return south < north && span > 0 ? sectorFrom(west, span, south, north) : undefined;
}

export function attributeOf(element: XmlElement | undefined, name: string): string | undefined {
  return [...(element?.attributes ?? [])].find(([key]) => key.replace(/^.*:/, '') === name)?.[1].value;
}

export async function fetchCapabilities(url: string, client: HttpClient): Promise<XmlElement> {
  const root = await client.get(url, (bytes) => {
    try {
      const parsed = parseXml(bytes, { file: client.name });
      if (/Capabilities$/.test(parsed.name)) return parsed;
    } catch {
      // An error page is seldom well-formed, and what it says matters more than where it is not.
    }
    throw client.refusal({ status: 200, bytes });
  });
  if (!root) throw new TerrellaError('not-found', 'the server answered 404. Check the address.', { file: client.name });
  return root;
}

/** The layer of that name, or the only one there is. */
export function chooseLayer<Layer extends { name: string }>(
  layers: Layer[],
  wanted: string | undefined,
  file: string,
): Layer {
  const chosen =
    wanted === undefined ? (layers.length === 1 ? layers[0] : undefined) : layers.find(({ name }) => name === wanted);
  if (chosen) return chosen;
  const names =
    layers
      .slice(0, 30)
      .map(({ name }) => name)
      .join(', ') + (layers.length > 30 ? '…' : '');
  const reason = wanted === undefined ? `it has ${layers.length} layers` : `it has no layer "${wanted}"`;
  throw new TerrellaError('not-found', `${reason}. Add #layer=NAME to its address, with one of: ${names}.`, { file });
}

/** Best first: formats that keep transparency or, for heights, precision. */
export function chooseFormat(offered: string[], wantsHeights: boolean): string | undefined {
  const preferred = wantsHeights
    ? [/tiff(?!8)/i, /bil/i, /png/i]
    : [/^image\/png$/i, /png/i, /webp/i, /jpe?g/i, /tiff/i, /bil/i];
  return preferred.flatMap((pattern) => offered.filter((format) => pattern.test(format)))[0];
}
