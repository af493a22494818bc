/** Murl's wildcards are `*`, `?` and `[a-z]`. Braces and parentheses, which a glob library acts on, are plain here. */
export function hasWildcard(pattern: string): boolean {
  return /[*?]|^[^[]*\[.+\]/.test(pattern);
}

function inClass(letter: string, members: string): boolean {
  const negated = /^[!^]./.test(members);
  const ranges = members.slice(negated ? 1 : 0).matchAll(/(.)(?:-(.))?/gsu);
  return [...ranges].some(([, first, last = first]) => letter >= first && letter <= last) !== negated;
}

/** Whether a whole name fits a pattern. Accents count as equal however they are stored. */
export function matchesWildcard(name: string, pattern: string): boolean {
  const letters = [...name.normalize()];
  // reached[n]: the pattern so far can match the first n letters. Unlike backtracking, this is never slow.
  let reached = [true, ...letters.map(() => false)];
  for (const [token, members] of pattern.normalize().matchAll(/\[([^\]]{1,1024})\]|./gsu)) {
    const before = reached;
    const earliest = before.indexOf(true);
    if (earliest < 0) return false;
    const fits = (letter: string) => (members ? inClass(letter, members) : token === '?' || token === letter);
    reached = before.map((_, end) =>
      token === '*' ? end >= earliest : end > 0 && before[end - 1] && fits(letters[end - 1]),
    );
  }
  return reached[letters.length];
}
