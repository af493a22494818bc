import type { ColumnChoice } from '../../features/csv/find-table.ts';
import { type PlaceTable, readPlaces } from '../../features/csv/read-places.ts';
import { writeRow } from '../../features/csv/write-row.ts';
import { checkWholeSize, readWhole } from '../../io/byte-source.ts';
import { openFile, toFileRef } from '../../io/file-ref.ts';

const MAX_BYTES = 2 ** 28;
const BLOCK_ROWS = 1024;

/** Rows as the CSV that they will be written as, end to end. A million strings would keep the collector busy. */
interface Block {
  text: string;
  lengths: Uint32Array;
}

export type Points = PlaceTable & { blocks: Block[]; hasByteOrderMark: boolean };

export async function readPoints(
  path: string,
  options: { columns?: ColumnChoice; encoding?: string },
): Promise<Points> {
  const name = path === '-' ? 'standard input' : path;
  const bytes =
    path === '-' ? await readStandardInput(name) : await readWhole(await openFile(toFileRef(path)), MAX_BYTES);
  const blocks: Block[] = [];
  let rows: string[] = [];
  const closeBlock = () => {
    blocks.push({ text: rows.join(''), lengths: new Uint32Array(rows.map(({ length }) => length)) });
    rows = [];
  };
  const table = readPlaces(bytes, name, options, (cells, { delimiter, width }) => {
    // Short rows and idle delimiters would put the new column out of line. Anything else that is too much moves past it.
    while (cells.length < width) cells.push('');
    while (cells.length > width && cells[cells.length - 1].trim() === '') cells.pop();
    if (cells.length > width) cells.splice(width, 0, '');
    if (rows.push(writeRow(cells, delimiter)) === BLOCK_ROWS) closeBlock();
  });
  closeBlock();
  return { ...table, blocks, hasByteOrderMark: [0xef, 0xfe, 0xff].includes(bytes[0]) };
}

async function readStandardInput(name: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkWholeSize(name, size, MAX_BYTES);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The same table, written the same way, with the heights as its last column. */
export function withHeights({ layout, blocks, hasDecimalComma }: Points, heights: Float64Array): Buffer[] {
  const { header, delimiter } = layout;
  const mark = hasDecimalComma ? ',' : '.';
  const quote = mark === delimiter ? '"' : '';
  // Printing whole numbers and looking up the rest takes a quarter of the time of printing a fraction.
  const endings = Array.from(
    { length: 1000 },
    (_, part) =>
      `${String(part / 1000)
        .slice(1)
        .replace('.', mark)}${quote}\n`,
  );
  const endOfRow = (height: number) => {
    if (Number.isNaN(height)) return `${delimiter}\n`;
    const millimetres = Math.round(height * 1000);
    const size = Math.abs(millimetres);
    return `${delimiter}${quote}${millimetres < 0 ? '-' : ''}${Math.floor(size / 1000)}${endings[size % 1000]}`;
  };

  const parts = blocks.map(({ text, lengths }, block) => {
    let csv = '';
    for (let row = 0, at = 0; row < lengths.length; at += lengths[row++]) {
      csv += text.slice(at, at + lengths[row]) + endOfRow(heights[block * BLOCK_ROWS + row]);
    }
    return Buffer.from(csv);
  });
  return [Buffer.from(header ? `${writeRow([...header, freeHeading(header)], delimiter)}\n` : ''), ...parts];
}

function freeHeading(header: readonly string[]): string {
  const taken = new Set(header.map((heading) => heading.trim().toLowerCase()));
  let heading = 'metres';
  for (let count = 2; taken.has(heading); count++) heading = `metres_${count}`;
  return heading;
}
