import { expect, it } from 'vitest';
import { progressBar } from './progress-bar.ts';

function drawn(isTTY) {
  const writes = [];
  const bar = progressBar({ isTTY, columns: 80, write: (text) => writes.push(text) });
  for (const done of [500, 501]) bar.update({ atlas: 'ui', stage: 'reading', done, total: 1000 });
  bar.clear();
  return writes;
}

it('draws a bar on a terminal only when it changes, and wipes it', () => {
  expect(drawn(true)).toEqual([`\r${'█'.repeat(12)}${'░'.repeat(12)}  50%  reading ui\x1b[K`, '\r\x1b[K']);
});

it('keeps the bar out of logs', () => expect(drawn(false)).toEqual([]));
