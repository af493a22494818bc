const HAS_SCHEME = /^[a-z][a-z\d+.-]+:/i;

const STRING = String.raw`"[^"\n]*"|'[^'\n]*'`;
const URL_CALL = String.raw`url\((?:\s*(?:${STRING})\s*|[^()"']*)\)`;
/** Comments and strings are matched too, so that what only looks like an address inside one is passed over. */
const CSS_TOKEN = new RegExp(
  String.raw`/\*[\s\S]*?(?:\*/|$)|@import\s*(${URL_CALL}|${STRING})([^;]*);?|(${URL_CALL})|${STRING}`,
  'gi',
);

export const pathOf = (address: string): string => address.replace(/[?#].*/s, '');

/** An address in a file that was itself found at `from`, as the first document would have had to write it. */
export function joinAddress(from: string | undefined, address: string): string {
  if (from === undefined || HAS_SCHEME.test(address)) return address;
  if (HAS_SCHEME.test(from)) return URL.canParse(address, from) ? new URL(address, from).href : address;
  if (address.startsWith('/')) return address;
  if (address === '' || address.startsWith('#')) return from.replace(/#.*/s, '') + address;
  const path = pathOf(address);
  if (path === '') return pathOf(from) + address;
  const steps = pathOf(from).split('/').slice(0, -1);
  for (const step of path.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/') + address.slice(path.length);
}

/** The URL that an address stands for, if it is one that a browser may be sent to. */
export function webUrlOf(address: string, baseUrl?: string): string | undefined {
  const url = URL.canParse(address, baseUrl) ? new URL(address, baseUrl) : undefined;
  return url && /^(https?|mailto|tel):$/.test(url.protocol) ? url.href : undefined;
}

/** Text, or a file that a style sheet names. `media` is there for an `@import`, and empty if that has no condition. */
export type CssPart = string | { address: string; media?: string };

/** Cuts CSS at each file that it names. */
export function splitCss(css: string): CssPart[] {
  const parts: CssPart[] = [];
  let end = 0;
  for (const { 0: token, 1: imported, 2: media, 3: call, index } of css.matchAll(CSS_TOKEN)) {
    const address = (imported ?? call)
      ?.replace(/^url\(|\)$/gi, '')
      .trim()
      .replace(/^["']|["']$/g, '');
    if (!address || address.startsWith('#') || (imported === undefined && /^data:/i.test(address))) continue;
    parts.push(css.slice(end, index), { address, media: media?.trim() });
    end = index + token.length;
  }
  return [...parts, css.slice(end)];
}
