// Our own drawings, for the icons that Google Earth offers. They are 64 pixels a side, and white where a style tints them.
import { baseName } from '../../../io/file-names.ts';
import type { Anchor } from '../../markers/marker-set.ts';

export interface StockIcon {
  source: Blob;
  anchor: Anchor;
}

const INK = '#23272e';
const COLORS = new Map(
  Object.entries({
    ylw: '#ffd83b',
    yellow: '#ffd83b',
    red: '#f0504a',
    grn: '#4cc65b',
    green: '#4cc65b',
    blu: '#4a7df0',
    blue: '#4a7df0',
    ltblu: '#5fd6ee',
    lightblue: '#5fd6ee',
    pink: '#f57fc8',
    purple: '#a468ea',
    orange: '#ff9a33',
    wht: '#fff',
    go: '#4cc65b',
    pause: '#ffd83b',
  }),
);

const circle = (radius: number) =>
  `M${32 - radius} 32a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0z`;

/** Outlines around the middle of the picture, by the words in the names that they suit. The first that fits counts. */
const OUTLINES: [RegExp, string][] = [
  [/placemark_square/, 'M22 22h20v20h-20z'],
  [/placemark_circle|shaded_dot|road_shield/, circle(12)],
  [/donut/, circle(22) + circle(12)],
  [/target/, circle(24) + circle(17) + circle(8)],
  [/cross-hairs/, 'M29 6h6v18h-6zM29 40h6v18h-6zM6 29h18v6h-18zM40 29h18v6h-18z'],
  [/open-diamond/, 'M32 6l26 26l-26 26l-26-26zM32 19l13 13l-13 13l-13-13z'],
  [/diamond/, 'M32 8l24 24l-24 24l-24-24z'],
  [/square|stop|pause/, 'M13 13h38v38h-38z'],
  [/star|capital/, 'M32 6l7.6 16.5l18.1 2.2l-13.4 12.4l3.6 17.9l-15.9-8.9l-15.9 8.9l3.6-17.9l-13.4-12.4l18.1-2.2z'],
  [/caution/, 'M32 8l26 46h-52zM29.5 24h5v16h-5zM29.5 44h5v5h-5z'],
  [/mountain|volcano|hiker|trail/, 'M4 52l20-38l11 20l7-10l18 28z'],
  [/triangle|campground|go\b/, 'M32 9l25 44h-50z'],
  [/polygon/, 'M19 10h26l13 22l-13 22h-26l-13-22z'],
  [/track/, 'M32 8l19 46l-19-11l-19 11z'],
  [/arrow/, 'M32 58l-20-24h12v-28h16v28h12z'],
  [/flag|golf/, 'M16 6h5v3h31l-8 12l8 12h-31v25h-5z'],
  [/airport|heliport/, 'M32 5l4 6v14l22 14v6l-22-7v11l7 6v4l-11-3l-11 3v-4l7-6v-11l-22 7v-6l22-14v-14z'],
  [/home|lodging|ranger|schools/, 'M32 8l26 24h-8v23h-12v-15h-12v15h-12v-23h-8z'],
  [/hospital/, 'M24 9h16v15h15v16h-15v15h-16v-15h-15v-16h15z'],
  [/info/, `${circle(23)}M29 17h6v6h-6zM29 28h6v19h-6z`],
  [/camera|webcam|movies/, `M7 17h13l4-6h16l4 6h13v32h-50z${circle(9)}`],
  [/park/, 'M32 5l15 21h-7l14 20h-18v13h-8v-13h-18l14-20h-7z'],
  [/water|rain|swim|marina/, 'M32 6c8 14 17 22 17 34a17 17 0 0 1-34 0c0-12 9-20 17-34z'],
];
const BADGE = circle(20) + circle(7);

const GOOGLE =
  /^(root:\/\/|https?:\/\/([\w-]+\.)*(google|gstatic)\.com\/(.*\/)?(mapfiles|kml-icons|mapspro|earth\/(rpc|document))\/)/i;

const made = new Map<string, StockIcon>();

function drawn(body: string, anchor: Anchor): StockIcon {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="64" height="64" stroke="${INK}" stroke-width="3" stroke-linejoin="round" fill-rule="evenodd">${body}</svg>`;
  const icon = made.get(svg) ?? { source: new Blob([svg]), anchor };
  made.set(svg, icon);
  return icon;
}

function pushpin(color: string): StockIcon {
  const head = 'M-10-58h20v7l-4 3v13l9 8v6h-30v-6l9-8v-13l-4-3z';
  return drawn(
    `<g transform="translate(20 62) rotate(22)"><path d="M-2-22h4l-2 21z" fill="#ccc" stroke-width="2"/><path d="${head}" fill="${color}"/></g>`,
    [20 / 64, 62 / 64],
  );
}

function paddle(color: string, mark: string): StockIcon {
  return drawn(
    `<path d="M32 62c-4-16-19-24-19-40a19 19 0 0 1 38 0c0 16-15 24-19 40z" fill="${color}"/><g stroke="none" fill="${INK}">${mark}</g>`,
    [0.5, 63 / 64],
  );
}

export const DEFAULT_PIN = /* @__PURE__ */ pushpin('#ffd83b');

/** Undefined for an address that is not of one of Google's icons. */
export function stockIconFor(href: string): StockIcon | undefined {
  if (!GOOGLE.test(href)) return undefined;
  const name = baseName(href.replace(/[?#].*/, '')).replace(/\.\w+$/, '');
  const asked = /[?&]color=([\da-f]{6})/i.exec(href)?.[1];
  const named = name
    .toLowerCase()
    .split(/[-_]/)
    .map((word) => COLORS.get(word))
    .find(Boolean);
  const color = asked ? `#${asked}` : named;
  const outline = OUTLINES.find(([words]) => words.test(name))?.[1];

  if (/pushpin/i.test(href) || href.startsWith('root:')) return pushpin(color ?? '#ffd83b');
  const letter = /^(?:marker)?([A-Z]|\d\d?)(-lv)?$/.exec(name)?.[1];
  if (letter)
    return paddle(
      '#f0504a',
      `<text x="32" y="32" text-anchor="middle" style="font:bold 26px sans-serif">${letter}</text>`,
    );
  if (
    !/paddle|\/ms\/|mapspro|\/earth\/(rpc|document)\/|marker/i.test(href) ||
    (!color && outline && !/paddle/i.test(href))
  )
    return drawn(`<path d="${outline ?? BADGE}" fill="#fff"/>`, [0.5, 0.5]);
  const mark = /blank/i.test(name)
    ? ''
    : `<path d="${outline ?? circle(20)}" transform="translate(19.2 9.5) scale(.4)"/>`;
  return paddle(color ?? '#f0504a', mark);
}
