// Just enough of a schema language to say what is wrong with a document, and where.
import { isObject, type JsonObject } from '../../io/json.ts';
import { DEEPEST_NESTING } from '../../io/xml-rules.ts';

export interface Walk {
  root: JsonObject;
  /** Every extension that was met, declared or not. */
  extensions: Set<string>;
}

export type Rule = (value: unknown, walk: Walk) => void;

/** Gathers its path as it rises, so that a sound document builds no strings. */
export class Violation extends Error {
  path = '';
}

function expect(holds: boolean, wanted: string, value: unknown): void {
  if (holds) return;
  const found = Array.isArray(value)
    ? `a list of ${value.length}`
    : isObject(value)
      ? 'an object'
      : JSON.stringify(value);
  throw new Violation(`should be ${wanted}, but is ${found?.slice(0, 40) ?? 'missing'}`);
}

function descend(key: string | number, rule: Rule, value: unknown, walk: Walk): void {
  try {
    rule(value, walk);
  } catch (error) {
    if (error instanceof Violation)
      error.path = (typeof key === 'number' ? `[${key}]` : `.${key.slice(0, 40)}`) + error.path;
    throw error;
  }
}

export const text: Rule = (value) => expect(typeof value === 'string', 'text', value);
export const flag: Rule = (value) => expect(typeof value === 'boolean', 'true or false', value);
export const number: Rule = (value) => expect(Number.isFinite(value), 'a number', value);
export const whole: Rule = (value) =>
  expect(Number.isSafeInteger(value) && (value as number) >= 0, 'a whole number', value);

export const oneOf =
  (...choices: unknown[]): Rule =>
  (value) => {
    if (!choices.includes(value)) expect(false, `one of ${choices.join(', ')}`, value);
  };

export const listOf =
  (rule: Rule, length?: number): Rule =>
  (value, walk) => {
    expect(
      Array.isArray(value) && value.length === (length ?? value.length),
      length ? `a list of ${length}` : 'a list',
      value,
    );
    for (const [index, item] of (value as unknown[]).entries()) descend(index, rule, item, walk);
  };

export const mapOf =
  (rule: Rule): Rule =>
  (value, walk) => {
    expect(isObject(value), 'an object', value);
    for (const [key, item] of Object.entries(value as JsonObject)) descend(key, rule, item, walk);
  };

/** The index of an item in the list at this path from the root. */
export const indexIn =
  (...path: string[]): Rule =>
  (value, walk) => {
    whole(value, walk);
    const list = path.reduce<unknown>((at, key) => (isObject(at) ? at[key] : undefined), walk.root);
    const length = Array.isArray(list) ? list.length : 0;
    if ((value as number) >= length) throw new Violation(`is ${value}, but "${path.at(-1)}" has ${length} entries`);
  };

/** Anything may go here, but code that copies it recurses. */
const extras: Rule = (value) => {
  let level = [value];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > DEEPEST_NESTING) throw new Violation(`nests more than ${DEEPEST_NESTING} deep`);
    level = level.flatMap((each) => (typeof each === 'object' && each ? Object.values(each) : []));
  }
};

/** A field whose name ends in `!` is required. A null is taken as an absence, and removed. */
export function record(fields: Record<string, Rule>, extensions: Record<string, Rule> = {}): Rule {
  const required = Object.keys(fields).flatMap((key) => (key.endsWith('!') ? key.slice(0, -1) : []));
  const extensionRules = new Map(Object.entries(extensions));
  const checkExtensions: Rule = (value, walk) => {
    expect(isObject(value), 'an object', value);
    for (const [name, item] of Object.entries(value as JsonObject)) {
      walk.extensions.add(name);
      descend(name, extensionRules.get(name) ?? extras, item, walk);
    }
  };
  const rules = new Map<string, Rule>([
    ['name', text],
    ['extras', extras],
    ['extensions', checkExtensions],
    ...Object.entries(fields).map(([key, rule]) => [key.replace('!', ''), rule] as const),
  ]);
  return (value, walk) => {
    expect(isObject(value), 'an object', value);
    const object = value as JsonObject;
    for (const key in object) {
      const rule = rules.get(key);
      if (object[key] === null) delete object[key];
      else if (rule) descend(key, rule, object[key], walk);
    }
    for (const key of required) if (!(key in object)) descend(key, rules.get(key) as Rule, undefined, walk);
  };
}
