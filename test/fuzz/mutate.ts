// Damages a file as disks, downloads, editors and careless programs do. The same random numbers do the same damage.

const EDGES = [
  0,
  1,
  2,
  127,
  128,
  255,
  256,
  4096,
  32767,
  32768,
  65535,
  2 ** 24,
  2 ** 27,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
];
const FLOATS = [Number.NaN, Number.POSITIVE_INFINITY, -1e300, 1e30, 1e-300, -0, 90, 360];
const NUMBERS = [...EDGES, -1, -1e9, 0.5, 1e-9, 1e-320, 1e15, '1e999', '-1e999', 'NaN', '', '0x10', '9'.repeat(400)];
const WORDS = [
  '',
  '__proto__',
  'constructor',
  'toString',
  '../',
  '#',
  '%',
  '\\',
  '"',
  '\0',
  '\ufeff',
  '&',
  '{a}',
  ']]>',
];
const VALUES = [null, true, [], {}, [[]], [null], '', 'constructor', -1, 0, 0.5, 1e9, 2 ** 53, 1e308];

function chooser(random) {
  const below = (count) => Math.floor(random() * count);
  return { below, pick: (list) => list[below(list.length)] };
}

function mutateBytes(original, random) {
  const { below, pick } = chooser(random);
  const bytes = Buffer.from(original);
  // Headers and directories lie at the ends.
  const near = below(Math.min(bytes.length, 400));
  const at = pick([below(bytes.length), below(bytes.length), near, near, Math.max(0, bytes.length - 1 - near)]);
  const length = 1 + below(pick([4, 16, 200]));
  const put = (value) => {
    (below(3) ? value : value.reverse()).copy(bytes, below(2) ? at & ~1 : at);
    return bytes;
  };
  const raw = (Values, value) => Buffer.from(Values.of(value).buffer);
  return pick([
    () => put(Buffer.of(bytes[at] ^ (1 << below(8)))),
    () => put(Buffer.of(below(256))),
    () => put(Buffer.of(below(20))),
    () => put(raw(Uint16Array, pick(EDGES))),
    () => put(raw(Uint32Array, pick(EDGES))),
    () => put(raw(pick([Float32Array, Float64Array]), pick(FLOATS))),
    () => put(Buffer.from(bytes.subarray(below(bytes.length)).subarray(0, length))),
    pick([() => bytes.subarray(0, at), () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + length)])]),
  ])();
}

function mutateText(text, random) {
  const { below, pick } = chooser(random);
  const replace = (pattern, change) => {
    const match = pick([...text.matchAll(pattern)]);
    return match ? text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length) : text;
  };
  const another = (pattern) => replace(pattern, () => pick(text.match(pattern)));
  const [number, word, quoted] = [/-?\d+(\.\d+)?/g, /[a-z_]\w*/gi, /"[^"\n]*"/g];
  const parts = /(?=<(\w[\w:]*)[\s>])<\1\b.*?<\/\1>|<[^<>]+\/>/gs;
  const tail = text.slice(below(text.length));
  // From a random place on, so that inner elements have their turn too.
  const part = new RegExp(parts).exec(tail)?.[0] ?? /^.*\n/m.exec(tail)?.[0] ?? tail;
  const replacePart = (change) => text.slice(0, -tail.length) + tail.replace(part, change);
  const many = (piece) => piece.repeat(Math.ceil(pick([20, 3000, 60_000]) / (piece.length || 1)));
  return pick([
    () => replace(number, () => pick(NUMBERS)),
    () => replace(number, () => pick(NUMBERS)),
    () => replace(number, (digits) => Number(digits) + pick([-1, 1, 10])),
    () => replace(word, () => pick(WORDS)),
    () => another(word),
    () => another(quoted),
    () => replace(quoted, () => `"${pick(WORDS)}"`),
    () => replacePart(() => ''),
    () => replacePart(many),
    () => replace(/>/g, () => `>${part}`),
    // Long runs find regular expressions that backtrack, and recursion that has no end.
    () => replace(/\w+\W|\W/g, many),
  ])();
}

function mutateJson(text, random) {
  const { pick } = chooser(random);
  const root = { value: JSON.parse(text) };
  const places = [[root, 'value']];
  for (const [parent, key] of places) {
    const value = parent[key];
    if (value && typeof value === 'object') for (const name of Object.keys(value)) places.push([value, name]);
  }
  const [[parent, key], [otherParent, otherKey]] = [pick(places), pick(places)];
  parent[key] = pick([pick(VALUES), pick(VALUES), pick(EDGES), structuredClone(otherParent[otherKey]), undefined]);
  return JSON.stringify(root.value) ?? '';
}

function mutateOnce(content, random) {
  if (typeof content !== 'string') return mutateBytes(content, random);
  if (random() < 0.1) return mutateBytes(content, random);
  if (random() < 0.6) {
    try {
      return mutateJson(content, random);
    } catch {
      // It is not JSON, or no longer.
    }
  }
  return mutateText(content, random);
}

/** `files` maps names to text or bytes. Mostly one thing goes wrong, so that the reading gets far. */
export function mutate(files, random) {
  const { pick } = chooser(random);
  const result = { ...files };
  for (let count = pick([1, 1, 1, 2, 2, 4]); count > 0; count--) {
    const name = pick(Object.keys(files));
    result[name] = mutateOnce(result[name], random);
  }
  return result;
}
