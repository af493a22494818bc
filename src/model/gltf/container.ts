import { type Bytes, viewOf } from '../../io/byte-source.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { isObject, type JsonObject } from '../../io/json.ts';
import { decodeText } from '../../io/text.ts';
import type { ModelFiles } from '../model-files.ts';

const [MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];

export const isGlb = (bytes: Uint8Array): boolean => bytes.length >= 4 && viewOf(bytes).getUint32(0, true) === MAGIC;

function otherVersion(files: ModelFiles, version: unknown): TerrellaError {
  const message = `this is glTF ${String(version).slice(0, 20)}, and only glTF 2.0 can be read. Export or convert it to that.`;
  return new TerrellaError('unsupported', message, { file: files.name });
}

function splitGlb(bytes: Bytes, files: ModelFiles): { text: Bytes; binary?: Bytes } {
  const need = (length: number) => {
    if (length <= bytes.length) return;
    throw files.invalid(
      `the file is truncated: it has ${bytes.length} bytes and needs at least ${length}. Copy or download it again.`,
    );
  };
  need(20);
  const view = viewOf(bytes);
  if (view.getUint32(4, true) !== 2) throw otherVersion(files, view.getUint32(4, true));
  const length = view.getUint32(8, true);
  need(length);
  const chunks = new Map<number, Bytes>();
  for (let at = 12; at + 8 <= length && chunks.size < 2; ) {
    const [end, type] = [at + 8 + view.getUint32(at, true), view.getUint32(at + 4, true)];
    need(end);
    if ((type === JSON_CHUNK || type === BINARY_CHUNK) && !chunks.has(type))
      chunks.set(type, bytes.subarray(at + 8, end));
    at = end;
  }
  const text = chunks.get(JSON_CHUNK);
  if (!text) throw files.invalid('this GLB has no JSON chunk.');
  // Some writers pad the text with zeros rather than spaces.
  return { text: text.subarray(0, text.findLastIndex((byte) => byte !== 0) + 1), binary: chunks.get(BINARY_CHUNK) };
}

/** The JSON of a glTF 2 file, as yet unchecked, and a GLB's own buffer. */
export function openContainer(bytes: Bytes, files: ModelFiles): { json: JsonObject; binary?: Bytes } {
  if (bytes.length === 0) throw files.invalid('the file is empty.');
  const { text, binary } = isGlb(bytes) ? splitGlb(bytes, files) : { text: bytes, binary: undefined };
  let json: unknown;
  try {
    json = JSON.parse(decodeText(text));
  } catch (cause) {
    throw files.invalid(`this is not glTF, or is truncated: its JSON is malformed (${messageOf(cause)}).`, cause);
  }
  // Only glTF 1 keeps its meshes by name, and it may leave out its version.
  const version = isObject(json) && ((isObject(json.asset) && json.asset.version) || (isObject(json.meshes) && 1));
  if (!isObject(json) || !version) throw files.invalid('this is not glTF: it has no asset.version.');
  const asset = isObject(json.asset) ? json.asset : {};
  if (!/^2(\.|$)/.test(String(version))) throw otherVersion(files, version);
  if (asset.minVersion && asset.minVersion !== '2.0') throw otherVersion(files, asset.minVersion);
  // Later minor versions promise to be readable as 2.0.
  asset.version = '2.0';
  return { json, binary };
}
