/** For an answer that does not say. Tiles seldom change. */
const USUAL_LIFETIME = 30 * 86_400_000;

/** NaN for what is no HTTP date. `Date.parse` alone takes "3600" for a year, and a date with no zone for local time. */
function dateIn(headers: Headers, name: string): number {
  const date = /^[a-z]{3}.*? \d\d:\d\d:\d\d( \d{4})?/i.exec(headers.get(name) ?? '')?.[0];
  return date ? Date.parse(`${date} GMT`) : Number.NaN;
}

/** Milliseconds until the date in a header, by the server's clock where that shows. One that cannot be read has come. */
function timeUntil(headers: Headers, name: string, now: number): number {
  return dateIn(headers, name) - (dateIn(headers, 'Date') || now) || 0;
}

/** For how many more milliseconds an answer says that it is fresh, by RFC 9111. */
export function statedFreshness(headers: Headers, now: number): number | undefined {
  // The time that it has already spent in a proxy counts.
  const age = Number(/^\d*/.exec(headers.get('Age') ?? '')) * 1000;
  const maxAge = /\bmax-age="?(\d*)/i.exec(headers.get('Cache-Control') ?? '')?.[1];
  if (maxAge !== undefined) return Number(maxAge) * 1000 - age;
  return headers.has('Expires') ? timeUntil(headers, 'Expires', now) - age : undefined;
}

/** For how many milliseconds a cache may serve an answer. Undefined if it may not store it. */
export function freshnessOf(headers: Headers, now: number): number | undefined {
  const control = headers.get('Cache-Control') ?? '';
  if (/no-store/i.test(control)) return undefined;
  if (/no-cache/i.test(control) || headers.get('Vary')?.includes('*')) return 0;
  return statedFreshness(headers, now) ?? USUAL_LIFETIME;
}

/** Whether the server would rather have an error than a stale answer while it is away. */
export function forbidsStale(headers: Headers): boolean {
  return /no-cache|must-revalidate/i.test(headers.get('Cache-Control') ?? '');
}

/** In milliseconds. The header is a number of seconds, or a date. */
export function retryAfter(headers: Headers, now: number): number {
  const header = headers.get('Retry-After') ?? '';
  return /^\d+$/.test(header) ? Number(header) * 1000 : timeUntil(headers, 'Retry-After', now);
}
