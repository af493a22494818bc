import { checkWholeSize, readExactly } from '../../io/byte-source.ts';
import { TerrellaError } from '../../io/errors.ts';
import { decodeText } from '../../io/text.ts';
import { parseDecimal } from '../parse-decimal.ts';
import { levelInOnePiece, type RasterReader, type ReaderContext } from '../reader.ts';
import { GridHeader } from './grid-header.ts';

const MAX_CELLS = 2 ** 27;
/** The header ends at the first line that starts with a value. */
const FIRST_VALUE = /^[ \t]*([-+.\d]|nan\b|null\b)/im;
const [SPACE, LINE_FEED, MINUS, POINT, ZERO] = [32, 10, 45, 46, 48];

export async function read({ source }: ReaderContext): Promise<RasterReader> {
  const file = source.name;
  const start = await source.read(0, 4096);
  const opening = decodeText(start);
  const headerText = opening.slice(0, FIRST_VALUE.exec(opening)?.index);
  const header = new GridHeader(headerText, file);
  const { width, height } = header.size();
  checkWholeSize(file, source.size);
  if (width * height > MAX_CELLS) {
    throw new TerrellaError(
      'limit-exceeded',
      `an ASCII grid may have ${MAX_CELLS} cells. Convert it with gdal_translate -of COG.`,
      { file },
    );
  }
  const wrongCount = (count: string) => header.fault(`the file ${count}, but its header says ${width} × ${height}`);
  if (source.size < 2 * width * height) throw wrongCount('is truncated: it is too short');

  const level = levelInOnePiece(width, height, async (options) => {
    let bytes: Uint8Array = await readExactly(source, 0, source.size, options);
    const isPlain = headerText === String.fromCharCode(...start.subarray(0, headerText.length));
    if (!isPlain) bytes = new TextEncoder().encode(decodeText(bytes));
    const heights = new Float32Array(width * height);
    const count = parseValues(bytes, new TextEncoder().encode(headerText).length, heights, header);
    if (count !== heights.length)
      throw wrongCount(`${count < heights.length ? 'is truncated: it ' : ''}has ${count} values`);
    return heights;
  });
  return {
    format: 'ASCII grid',
    kind: 'elevation',
    levels: [level],
    noData: header.number('nodata_value', 'nodata'),
    transform: header.transform(),
  };
}

/** Gives the number of values found. Plain decimals, which nearly all are, never become strings. */
function parseValues(bytes: Uint8Array, start: number, out: Float32Array, header: GridHeader): number {
  let count = 0;
  for (let at = start; at < bytes.length; at++) {
    if (bytes[at] <= SPACE) continue;
    const first = at;
    let [digits, divisor, isPlain] = [0, 0, true];
    for (at += Number(bytes[at] === MINUS); bytes[at] > SPACE; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        divisor *= 10;
      } else if (bytes[at] === POINT && divisor === 0) divisor = 1;
      else isPlain = false;
    }
    let value = (bytes[first] === MINUS ? -digits : digits) / (divisor || 1);
    if (!isPlain || bytes[at - 1] < ZERO) {
      const word = new TextDecoder().decode(bytes.subarray(first, Math.min(at, first + 64)));
      value = parseDecimal(word);
      if (Number.isNaN(value) && !/^([-+]?nan|null|-?1\.#(qnan|ind)0*)$/i.test(word)) {
        const line = bytes.subarray(0, first).reduce((lines, byte) => lines + Number(byte === LINE_FEED), 1);
        throw header.fault(`line ${line}: "${word}" is not a number`);
      }
    }
    out[count++] = value;
  }
  return count;
}
