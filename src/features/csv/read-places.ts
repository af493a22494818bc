import { TerrellaError } from '../../io/errors.ts';
import { NumberList } from '../store/number-list.ts';
import { decodeTable } from './decode-table.ts';
import {
  type ColumnChoice,
  describeFault,
  describeLayout,
  findTable,
  isShifted,
  type TableLayout,
} from './find-table.ts';
import { parseDegrees } from './parse-degrees.ts';
import { isBlank, parseRows, UNCLOSED, UNCLOSED_QUOTE } from './parse-rows.ts';
import { TOTALS, watchForTotals } from './totals.ts';

interface PlaceOptions {
  columns?: ColumnChoice;
  /** For a file that is neither UTF-8 nor UTF-16. By default windows-1252, with a warning. */
  encoding?: string;
}

export interface PlaceTable {
  layout: TableLayout;
  /** Longitude and latitude for each row of data that is not blank; NaN where they cannot be read. */
  positions: Float64Array;
  hasDecimalComma: boolean;
  warnings: string[];
}

const LISTED_FAULTS = 5;

/**
 * Reads a table of places as people save it. A million rows of cells would fill the memory, so each is handed to
 * `onRow`, which keeps what it needs. A row without a place stays, with a warning.
 */
export function readPlaces(
  bytes: Uint8Array,
  file: string,
  { columns, encoding }: PlaceOptions,
  onRow: (cells: string[], layout: TableLayout) => void,
): PlaceTable {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(`${file}: ${message}`);
  const text = decodeTable(bytes, file, encoding, warn);
  const layout = findTable(text, file, columns);
  const { latitude, longitude, skipped } = layout;
  if (!layout.header && !columns) warn(describeLayout(layout));

  const positions = new NumberList(Float64Array);
  const faults: string[] = [];
  const isTotal = watchForTotals();
  let [rowNumber, faultCount, hasDecimalComma] = [0, 0, false];
  for (const batch of parseRows(text, layout.delimiter)) {
    for (const cells of batch) {
      if (++rowNumber <= skipped) continue;
      // The rows are written out again, and this one could not be.
      if (cells === UNCLOSED) throw new TerrellaError('invalid-data', `row ${rowNumber} ${UNCLOSED_QUOTE}`, { file });
      const lat = parseDegrees(cells[latitude] ?? '', 'latitude');
      const lon = parseDegrees(cells[longitude] ?? '', 'longitude');
      const isReadable = !isShifted(cells, layout) && !Number.isNaN(lat + lon);
      if (isReadable && !isTotal(lon, lat, cells)) {
        positions.push(lon);
        positions.push(lat);
        hasDecimalComma ||= cells[latitude].includes(',');
      } else {
        if (isBlank(cells)) continue;
        positions.push(Number.NaN);
        positions.push(Number.NaN);
        const axis = Number.isNaN(lat) ? 'latitude' : 'longitude';
        if (faultCount++ < LISTED_FAULTS)
          faults.push(`row ${rowNumber} ${isReadable ? TOTALS : describeFault(cells, layout, axis)}`);
      }
      onRow(cells, layout);
    }
  }

  if (faultCount > 0 && faultCount * 2 === positions.length) {
    throw new TerrellaError('invalid-data', `no row holds a place: ${faults[0]}`, { file });
  }
  faults.forEach(warn);
  if (faultCount > LISTED_FAULTS) warn(`${faultCount - LISTED_FAULTS} more rows hold no place.`);
  if (positions.length === 0) warn('it has a header, but no rows.');
  return { layout, positions: positions.items.subarray(0, positions.length), hasDecimalComma, warnings };
}
