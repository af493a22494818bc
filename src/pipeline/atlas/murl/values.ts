import { parseXml } from '../../../io/xml.ts';
import type { Rgba } from '../stages/compose.ts';
import type { ValueType } from './tag.ts';

/** Beyond any texture, and far from where arithmetic on sizes would overflow. */
const LARGEST = 65_536;

const DECIMAL = /^[-+]?(\d+(?:\.\d*)?|\.\d+)(e[-+]?\d+)?f?$/i;

export const text: ValueType<string> = { expected: 'text', parse: (value) => value };

/** Configurations written on Windows use its slashes. */
export const path: ValueType<string> = { expected: 'a path', parse: (value) => value.replaceAll('\\', '/') };

export const yesOrNo: ValueType<boolean> = {
  expected: 'yes or no',
  parse: (value) => (/^(yes|true|on|1)$/i.test(value) ? true : /^(no|false|off|0)$/i.test(value) ? false : undefined),
};

function numberWhere(expected: string, holds: (value: number) => boolean): ValueType<number> {
  const parse = (value: string) => {
    const number = DECIMAL.test(value) ? Number.parseFloat(value) : Number.NaN;
    return holds(number) ? number : undefined;
  };
  return { expected, parse };
}

export const numberUpTo = (most: number) =>
  numberWhere(`a number from 0 to ${most}`, (value) => value >= 0 && value <= most);

export const positiveUpTo = (most: number) =>
  numberWhere(`a number above 0 and up to ${most}`, (value) => value > 0 && value <= most);

function wholeNumberFrom(least: number): ValueType<number> {
  const holds = (value: number) => Number.isInteger(value) && value >= least && value <= LARGEST;
  return numberWhere(`a whole number from ${least} to ${LARGEST}`, holds);
}

export const count = wholeNumberFrom(0);
export const step = wholeNumberFrom(1);
export const offset = wholeNumberFrom(-LARGEST);
export const length = numberUpTo(LARGEST);
export const factor = positiveUpTo(LARGEST);

export function oneOf<const Name extends string>(...names: Name[]): ValueType<Name> {
  return {
    expected: `one of ${names.join(', ')}`,
    parse: (value) => names.find((name) => name === value.toUpperCase()),
  };
}

export function listOf<Value>(type: ValueType<Value>): ValueType<Value[]> {
  const parse = (value: string) => {
    const items = value.split(',').flatMap((item) => (item.trim() === '' ? [] : [type.parse(item.trim())]));
    return items.length > 0 && items.every((item) => item !== undefined) ? items : undefined;
  };
  return { expected: `a list with commas, each item ${type.expected}`, parse };
}

/** From 0 to 255, and not rounded: a threshold of 0.5 lies between two alphas. */
export const component: ValueType<number> = {
  expected: '0 to 1 (0.5 or 0.5f), 0i to 255i, or 00h to FFh',
  parse(value) {
    if (/^(0x)?[\da-f]{1,2}h$/i.test(value)) return Number.parseInt(value, 16);
    const [digits, scale] = /^\d+i$/i.test(value) ? [value.slice(0, -1), 1] : [value, 255];
    const number = numberUpTo(255 / scale).parse(digits);
    return number === undefined ? undefined : number * scale;
  },
};

/** Opaque unless it gives an alpha. */
export const color: ValueType<Rgba> = {
  expected: `RRGGBBh, AARRGGBBh, or "R, G, B" or "R, G, B, A" with each ${component.expected}`,
  parse(value) {
    const hex = /^([\da-f]{2})?([\da-f]{2})([\da-f]{2})([\da-f]{2})h?$/i.exec(value);
    const parts = hex ? `${hex[2]}h,${hex[3]}h,${hex[4]}h,${hex[1] ?? 'ff'}h` : value;
    const components = listOf(component).parse(parts)?.map(Math.round) ?? [];
    const [red, green, blue, alpha = 255] = components;
    return components.length === 3 || components.length === 4 ? [red, green, blue, alpha] : undefined;
  },
};

/** Attributes for a generated tag. They are parsed rather than pasted, so that they cannot break the file. */
export const markup: ValueType<Record<string, string>> = {
  expected: 'XML attributes, as in angle=&quot;90deg&quot;',
  parse(value) {
    try {
      const { attributes } = parseXml(`<tag ${value.replaceAll('<', '&lt;')}/>`);
      return Object.fromEntries(Array.from(attributes, ([name, attribute]) => [name, attribute.value]));
    } catch {
      return undefined;
    }
  },
};
