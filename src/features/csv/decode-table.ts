import { TerrellaError } from '../../io/errors.ts';
import { decodeText } from '../../io/text.ts';
import { codePageDecoder, fallbackFor } from '../code-pages.ts';

/** The text of a table, with every line ending in `\n`. */
export function decodeTable(
  bytes: Uint8Array,
  file: string,
  encoding: string | undefined,
  warn: (message: string) => void,
): string {
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (signature === 'PK\x03\x04' || signature === '\xd0\xcf\x11\xe0') {
    throw new TerrellaError('unsupported', 'this is a workbook or an archive. Save the sheet as CSV.', { file });
  }
  let text = decodeText(bytes);
  // Only in a code page does a letter beyond ASCII take a single byte.
  if (text.length === bytes.length && /[^\0-\x7f]/.test(text)) {
    const { label, warning } = fallbackFor(bytes, encoding);
    text = codePageDecoder(label)(bytes);
    if (warning) warn(warning);
  }
  // Old DOS programs end a file with Ctrl+Z.
  return withLineFeeds(text.endsWith('\x1a') ? text.slice(0, -1) : text);
}

/** Every kind of line end as `\n`. A Windows line end that was converted again has more than one `\r`. */
export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/(?<!\r)\r+\n|\r/g, '\n') : text;
}
