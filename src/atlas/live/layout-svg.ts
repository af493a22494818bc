import { escapeXmlText } from '../../io/xml-escape.ts';
import type { Rect } from '../../math/rect.ts';
import type { Entry } from './entry.ts';

const GAP = 16;

function box({ x, y, width, height }: Rect, left: number, fill: string, title = ''): string {
  const text = escapeXmlText(title);
  const sides = `x="${left + x}" y="${y}" width="${width}" height="${height}"`;
  return `<rect ${sides} fill="${fill}" stroke="#222" stroke-width="0.5">${text && `<title>${text}</title>`}</rect>`;
}

/** The pages side by side: free space dark, borders grey, and images blue, with their keys as tooltips. */
export function layoutSvg(
  { width, height, pageCount }: { width: number; height: number; pageCount: number },
  entries: ReadonlyMap<unknown, Entry>,
): string {
  const stride = width + GAP;
  const boxes = Array.from({ length: pageCount }, (_, page) =>
    box({ x: 0, y: 0, width, height }, page * stride, '#222'),
  );
  for (const [key, entry] of entries) {
    if (!entry.place) continue;
    const left = entry.page * stride;
    const name = typeof key === 'object' ? `#${entry.index}` : String(key);
    boxes.push(box(entry.place.rect, left, '#777'), box(entry, left, '#5aa9e6', name));
  }
  const viewBox = `0 0 ${pageCount * stride - GAP} ${height}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${viewBox}">\n${boxes.join('\n')}\n</svg>\n`;
}
