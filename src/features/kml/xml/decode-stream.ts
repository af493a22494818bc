import type { ByteSource } from '../../../io/byte-source.ts';
import { utf16FormOf } from '../../../io/text.ts';
import { DECLARATION_BYTES, Utf8Trial, xmlEncodingOf } from '../../../io/xml-rules.ts';

const READ_BYTES = 2 ** 20;
/** A much longer string is given fresh memory of its own, which costs more than decoding it. */
const CHUNK_BYTES = 2 ** 15;

async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  for (let offset = 0; offset < source.size; offset += READ_BYTES) {
    const bytes = await source.read(offset, READ_BYTES);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

async function tryUtf8(source: ByteSource): Promise<Utf8Trial> {
  const trial = new Utf8Trial();
  for await (const bytes of chunksOf(source)) trial.add(bytes);
  return trial;
}

/** The text of an XML file, a piece at a time. `encoding` is for one that is not Unicode. */
export async function* decodeStream(
  source: ByteSource,
  warn: (message: string) => void,
  encoding?: string,
): AsyncGenerator<string> {
  const start = await source.read(0, DECLARATION_BYTES);
  const decoder = new TextDecoder(
    utf16FormOf(start) ?? xmlEncodingOf(start, await tryUtf8(source), { file: source.name, warn }, encoding),
  );
  for await (const bytes of chunksOf(source)) yield decoder.decode(bytes, { stream: true });
  yield decoder.decode();
}
