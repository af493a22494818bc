// Checks of what callers pass. Each gives the value back, or throws.
import { TerrellaError } from '../io/errors.ts';

export function refuse(name: string, expected: string, value: unknown): never {
  const given = typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw new TerrellaError('invalid-argument', `${name} must be ${expected}, not ${given}.`);
}

export function whole(name: string, value: number, min: number, max: number): number {
  const isValid = Number.isInteger(value) && value >= min && value <= max;
  return isValid ? value : refuse(name, `a whole number from ${min} to ${max}`, value);
}

export function oneOf<Value>(name: string, value: Value, choices: readonly Value[]): Value {
  return choices.includes(value) ? value : refuse(name, `one of ${choices.join(', ')}`, value);
}
