import { InvalidArgumentError } from 'commander';

/** Unlike `Number`, takes no empty text, hexadecimal or infinity. */
export function toDecimal(text: string): number {
  return /^\s*[-+]?(\d+(?:\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : Number.NaN;
}

/** A parser for an option that takes a number from `min` to `max`. */
export function numberBetween(min: number, max: number, kind: 'number' | 'whole number' = 'number') {
  return (text: string): number => {
    const value = toDecimal(text);
    if (value >= min && value <= max && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Expected a ${kind} from ${min} to ${max}.`);
  };
}

export const parsePort = numberBetween(0, 65535, 'whole number');

/** A parser for an output's name. Besides being true, the ending keeps a slip of the keyboard from hitting a source. */
export function fileEndingIn(...endings: string[]) {
  return (name: string): string => {
    if (endings.some((ending) => name.toLowerCase().endsWith(ending))) return name;
    throw new InvalidArgumentError(`Expected a name that ends in ${endings.join(' or ')}.`);
  };
}
