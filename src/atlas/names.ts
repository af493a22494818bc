const IMAGE_EXTENSION = /(?<=[^/])\.(png|apng|jpe?g|webp|gif|avif|tiff?|svg)$/i;
/** With the marks that set it off, but never the first character of a name. */
const FRAME_NUMBER = /(?:(?<=[^-_. /]|^.)[-_. /]*(?<!\d)(\d{1,9})|(?<=.) ?\((\d{1,9})\))$/s;

export function hasImageExtension(name: string): boolean {
  return IMAGE_EXTENSION.test(name);
}

export function withoutImageExtension(name: string): string {
  return name.replace(IMAGE_EXTENSION, '');
}

function compareCodeUnits(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Sorts `walk2` before `walk10`. A locale's collation would make the output depend on the machine. */
export function sortByName<Item extends { name: string }>(items: Iterable<Item>): Item[] {
  return Array.from(items, (item) => ({ item, key: item.name.replace(/\d+/g, (digits) => digits.padStart(24, '0')) }))
    .sort((a, b) => compareCodeUnits(a.key, b.key) || compareCodeUnits(a.item.name, b.item.name))
    .map(({ item }) => item);
}

/** Splits `walk_03.png`, `walk/3.png` or `walk (3).png` into `walk` and 3. */
export function frameOf(name: string): { animation: string; number: number } | undefined {
  const match = FRAME_NUMBER.exec(withoutImageExtension(name));
  return match ? { animation: name.slice(0, match.index), number: Number(match[1] ?? match[2]) } : undefined;
}

/** Two or more names that differ only in a final number are an animation, unless a number occurs twice. */
export function findAnimations(names: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, { name: string; number: number }[]>();
  for (const name of names) {
    const frame = frameOf(name);
    if (!frame) continue;
    const group = groups.get(frame.animation) ?? [];
    group.push({ name, number: frame.number });
    groups.set(frame.animation, group);
  }
  const animations = new Map<string, string[]>();
  for (const [animation, frames] of groups) {
    if (frames.length < 2 || new Set(frames.map(({ number }) => number)).size < frames.length) continue;
    const inOrder = frames.sort((a, b) => a.number - b.number).map(({ name }) => name);
    animations.set(animation, inOrder);
  }
  return animations;
}
