import { join } from 'node:path';
import type { AtlasReport } from '../../pipeline/atlas/report.ts';
import { alignColumns, byteSize } from '../columns.ts';
import { counted, grouped } from '../report.ts';

const percent = (share: number) => `${(share * 100).toFixed(1)}%`;

export function formatSummary(report: AtlasReport): string {
  const { name, output, sprites, duplicates, leftOut, pages, occupancy, gpuBytes, files, written } = report;
  const notes = [
    ...(duplicates > 0 ? [`${counted(duplicates, 'duplicate')} stored once`] : []),
    ...(leftOut.length > 0 ? [`${grouped(leftOut.length)} left out`] : []),
  ];
  const rows = files.map((file) => {
    const page = pages.find((candidate) => candidate.file === file);
    const figures = page
      ? [`${page.width}×${page.height}`, percent(page.occupancy), byteSize(page.bytes)]
      : ['', '', ''];
    return [join(output, file), ...figures, written.includes(file) ? '' : 'unchanged'];
  });
  return [
    `${name}: ${counted(sprites, 'sprite')} on ${counted(pages.length, 'page')}${notes.length ? ` (${notes.join(', ')})` : ''}`,
    ...alignColumns(rows),
    `Occupancy ${percent(occupancy)}. GPU memory ${byteSize(gpuBytes.before)} before, ${byteSize(gpuBytes.after)} after.`,
  ].join('\n');
}
