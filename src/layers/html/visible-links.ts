import type { Rect } from '../../math/rect.ts';
import { webUrlOf } from './addresses.ts';
import { overlapOf, unionOf } from './rectangles.ts';

export interface HtmlLink {
  /** Absolute where there is a base URL, and otherwise as the resolver would be asked. */
  url: string;
  /** The media type that the link states, or that its ending suggests. */
  type: string;
  /** `_self` unless the link says otherwise. */
  target: string;
  text: string;
  /** Around all the rectangles. */
  bounds: Rect;
  /** One for each line, cut to what can be seen. */
  rectangles: Rect[];
}

const TYPES: Record<string, string> = {
  gif: 'image/gif',
  jpeg: 'image/jpeg',
  jpg: 'image/jpeg',
  json: 'application/json',
  kml: 'application/vnd.google-earth.kml+xml',
  kmz: 'application/vnd.google-earth.kmz',
  pdf: 'application/pdf',
  png: 'image/png',
  svg: 'image/svg+xml',
  txt: 'text/plain',
  webp: 'image/webp',
  zip: 'application/zip',
};

export function typeOfAddress(address: string): string {
  const ending = /^[^?#]*\.(\w+)([?#]|$)/.exec(address)?.[1].toLowerCase() ?? '';
  return Object.hasOwn(TYPES, ending) ? TYPES[ending] : 'text/html';
}

/** The part of the frame that the elements around one leave for it. */
function windowOnto(element: Element): Rect | undefined {
  const { documentElement: root, body, defaultView } = element.ownerDocument;
  let seen: Rect | undefined = { x: 0, y: 0, width: root.clientWidth, height: root.clientHeight };
  for (let around = element.parentElement; seen && around && around !== body; around = around.parentElement) {
    if (defaultView?.getComputedStyle(around).overflow !== 'visible')
      seen = overlapOf(seen, around.getBoundingClientRect());
  }
  return seen;
}

export function describeLink(link: Element, baseUrl: string | undefined): HtmlLink {
  const address = link.getAttribute('href') ?? '';
  const seen = link.checkVisibility({ visibilityProperty: true }) ? windowOnto(link) : undefined;
  // A picture stands taller than the line of the link that holds it.
  const holders = link.textContent.trim() === '' && link.children.length > 0 ? [...link.children] : [link];
  const rectangles = holders
    .flatMap((holder) => [...holder.getClientRects()])
    .flatMap((rectangle) => (seen && overlapOf(seen, rectangle)) ?? []);
  return {
    url: address.startsWith('#') ? address : (webUrlOf(address, baseUrl) ?? address),
    type: link.getAttribute('type') || typeOfAddress(address),
    target: link.getAttribute('target') || '_self',
    text: link.textContent.trim().replace(/\s+/g, ' '),
    bounds: rectangles.reduce(unionOf, rectangles[0] ?? { x: 0, y: 0, width: 0, height: 0 }),
    rectangles,
  };
}

export function visibleLinks(document: Document, baseUrl: string | undefined): HtmlLink[] {
  return Array.from(document.querySelectorAll('a[href]'), (link) => describeLink(link, baseUrl)).filter(
    ({ rectangles }) => rectangles.length > 0,
  );
}
