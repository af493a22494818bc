import { withLineFeeds } from './decode-table.ts';
import { findTable, holdsPlace } from './find-table.ts';
import { previewRows } from './parse-rows.ts';

/** Whether the start of a file has a header that names coordinates, and a place below it. */
export function holdsPlaces(
  start: string,
  choice: readonly [string, string] | undefined,
  mayBeProjected: boolean,
): boolean {
  const text = withLineFeeds(start);
  try {
    const { header, delimiter, latitude, longitude } = findTable(text, '', choice, mayBeProjected);
    const isPlace = (row: string[]) => holdsPlace(row, latitude, longitude, mayBeProjected);
    return (header ?? choice) !== undefined && previewRows(text, delimiter).some(isPlace);
  } catch {
    return false;
  }
}
