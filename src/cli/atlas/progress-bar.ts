import type { AtlasProgress } from '../../pipeline/atlas/options.ts';

const BAR_WIDTH = 24;

/** A line that redraws itself on a terminal. In a log it would be noise, so there it stays silent. */
export function progressBar(stream: NodeJS.WriteStream) {
  let shown = '';
  const show = (line: string) => {
    if (stream.isTTY && line !== shown) stream.write(`\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K`);
    shown = line;
  };
  return {
    update({ atlas, stage, done, total }: AtlasProgress): void {
      const filled = Math.round((BAR_WIDTH * done) / total);
      const share = `${Math.floor((100 * done) / total)}%`.padStart(4);
      show(`${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${share}  ${stage} ${atlas}`);
    },
    clear: () => show(''),
  };
}
