/** Lists at most a screenful. */
export function listLines(lines: string[]): string {
  const shown = lines.length > 21 ? [...lines.slice(0, 20), `and ${lines.length - 20} more`] : lines;
  return shown.map((line) => `\n  ${line}`).join('');
}
