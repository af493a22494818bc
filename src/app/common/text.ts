export const count = (number: number, noun: string) =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
export const percent = (share: number) => `${(share * 100).toFixed(1)}%`;
export const dimensions = ({ width, height }: { width: number; height: number }) => `${width}×${height}`;

export function byteSize(bytes: number): string {
  const unit = Math.min(Math.floor(Math.log2(bytes || 1) / 10), 2);
  return `${(bytes / 1024 ** unit).toFixed(unit === 0 ? 0 : 1)} ${['B', 'KiB', 'MiB'][unit]}`;
}

/** Without case or accents, for comparing. */
export const fold = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Whether a name holds every word of the query, whatever their case and accents. */
export function matcher(query: string): (name: string) => boolean {
  const words = fold(query).split(/\s+/).filter(Boolean);
  return (name) => words.every((word) => fold(name).includes(word));
}
