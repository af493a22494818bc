import type { Fields } from './fields.ts';
import type { KmlLink } from './kml-data.ts';
import { childOf, type Element, textOf } from './xml/element.ts';

const DEFAULT_SECONDS = 4;
const DEFAULT_VIEW_FORMAT = 'BBOX=[bboxWest],[bboxSouth],[bboxEast],[bboxNorth]';
const choicesOf = <Name extends string>(...names: Name[]) => new Map(names.map((name) => [name.toLowerCase(), name]));
const REFRESH_MODES = /* @__PURE__ */ choicesOf('onChange', 'onInterval', 'onExpire');
const VIEW_REFRESH_MODES = /* @__PURE__ */ choicesOf('never', 'onRequest', 'onStop', 'onRegion');

/** Undefined if it names no file. */
export function readLink(element: Element | undefined, fields: Fields): KmlLink | undefined {
  const href = textOf(element, 'href') ?? element?.text.trim();
  if (!element || !href) return undefined;
  const mode = fields.choice(element, 'refreshmode', REFRESH_MODES);
  const viewMode = fields.choice(element, 'viewrefreshmode', VIEW_REFRESH_MODES) ?? 'never';
  const link: KmlLink = { href };
  if (mode === 'onInterval') link.interval = fields.number(element, 'refreshinterval') ?? DEFAULT_SECONDS;
  if (mode === 'onExpire') link.refreshesOnExpiry = true;
  if (viewMode === 'onStop') link.stopDelay = fields.number(element, 'viewrefreshtime') ?? DEFAULT_SECONDS;
  const written = viewMode === 'never' ? '' : childOf(element, 'viewformat')?.text.trim();
  const viewFormat = written ?? (viewMode === 'onStop' ? DEFAULT_VIEW_FORMAT : '');
  const query = [viewFormat, textOf(element, 'httpquery')].filter(Boolean).join('&');
  return query ? { ...link, query, viewBoundScale: fields.number(element, 'viewboundscale') } : link;
}

/** Whether it asks to be followed more than once. */
export const refreshes = ({ interval, refreshesOnExpiry, stopDelay }: KmlLink): boolean =>
  (interval ?? refreshesOnExpiry ?? stopDelay) !== undefined;

/** Whether it tells its server the bounds of the view. */
export const sendsBounds = (link: KmlLink | undefined): boolean => /\[bbox/i.test(link?.query ?? '');
