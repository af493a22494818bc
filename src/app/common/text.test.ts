import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('counts are written as the other numbers of the page are, whatever the language of the machine', () => {
  const script = `import('${new URL('./text.ts', import.meta.url)}').then(({ count }) => console.log(count(1234, 'line')))`;
  const env = { ...process.env, LC_ALL: 'de_DE.UTF-8' };
  expect(execFileSync(process.execPath, ['--import', 'tsx', '-e', script], { env }).toString()).toBe('1,234 lines\n');
});
