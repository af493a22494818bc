// What the readers of XML agree on, whether they take a file whole or as a stream.
import { TerrellaError } from './errors.ts';

/** No real document comes near this, and code that walks the tree may recurse. */
export const DEEPEST_NESTING = 256;
/** A declaration lies within so many bytes of the start. */
export const DECLARATION_BYTES = 1024;

export interface XmlOptions {
  /** Names the document in errors. */
  file?: string;
  /** Hears of whatever had to be assumed or repaired. */
  warn?(message: string): void;
}

/** How well a file reads as UTF-8. It takes the file in pieces of any size. */
export class Utf8Trial {
  /** The characters that are not UTF-8. */
  broken = 0;
  /** How many fewer characters than bytes there are, which is what UTF-8 beyond ASCII makes. */
  saved = 0;
  readonly #decoder = new TextDecoder();
  /** The last two bytes so far, with which a character may have begun. */
  #tail: number[] = [];

  add(bytes: Uint8Array): this {
    const tail = this.#tail;
    this.#tail = [...tail, ...bytes.subarray(-2)].slice(-2);
    const text = this.#decoder.decode(bytes, { stream: true });
    this.saved += bytes.length - text.length;
    if (!text.includes('\ufffd')) return this;
    for (let at = text.indexOf('\ufffd'); at >= 0; at = text.indexOf('\ufffd', at + 1)) this.broken++;
    // The sign for a broken character may itself be written, and soundly.
    const byteAt = (at: number) => (at < 0 ? tail.at(at) : bytes[at]);
    for (let at = bytes.indexOf(0xbd); at >= 0; at = bytes.indexOf(0xbd, at + 1))
      if (byteAt(at - 1) === 0xbf && byteAt(at - 2) === 0xef) this.broken--;
    return this;
  }
}

/**
 * For a file that is not UTF-16. Valid UTF-8 decides, and only then what is `chosen` or declared: editors save a file in
 * another encoding without changing what it declares, and other text is almost never valid UTF-8 by chance.
 */
export function xmlEncodingOf(
  start: Uint8Array,
  { broken, saved }: Utf8Trial,
  { file, warn }: XmlOptions,
  chosen?: string,
): string {
  const opening = String.fromCharCode(...start.subarray(0, DECLARATION_BYTES));
  const declared = /^[^<]*<\?xml\s[^>]*encoding\s*=\s*["']([^"']+)/i.exec(opening)?.[1];
  const legacy = chosen ?? (declared && !/^(utf|ucs|unicode)/i.test(declared) ? declared : undefined);
  // This one encoding uses only seven bits, and so always passes for UTF-8.
  if (broken === 0 && legacy?.toLowerCase() !== 'iso-2022-jp') return 'utf-8';
  if (legacy) {
    try {
      return new TextDecoder(legacy).encoding;
    } catch (cause) {
      throw new TerrellaError('unsupported', `the encoding "${legacy}" is unknown. Save it as UTF-8.`, { file, cause });
    }
  }
  if (saved >= 2 * broken) {
    warn?.(`${broken} of its characters are damaged, and show as "\ufffd".`);
    return 'utf-8';
  }
  warn?.('the text is not UTF-8 and declares no other encoding, so it was read as Windows-1252.');
  return 'windows-1252';
}
