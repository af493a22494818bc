/** Reads a number that may have a decimal comma, as tools on some systems write it. */
export function parseDecimal(text: string): number {
  return /^[-+]?(\d+(?:[.,]\d*)?|[.,]\d+)([ed][-+]?\d+)?$/i.test(text)
    ? Number(text.replace(',', '.').replace(/d/i, 'e'))
    : Number.NaN;
}
