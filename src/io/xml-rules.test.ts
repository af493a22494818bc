import { expect, test } from 'vitest';
import { Utf8Trial } from './xml-rules.ts';

test('a written sign for a broken character is sound, wherever the file is cut into pieces', () => {
  const sound = Buffer.from('a\ufffd\ufffdé');
  for (const [bytes, broken] of [
    [sound, 0],
    [Buffer.from([...sound, 0xe9, 0x20]), 1],
  ])
    for (let first = 0; first <= bytes.length; first++)
      for (let second = first; second <= bytes.length; second++) {
        const pieces = [bytes.subarray(0, first), bytes.subarray(first, second), bytes.subarray(second)];
        expect(pieces.reduce((trial, piece) => trial.add(piece), new Utf8Trial()).broken).toBe(broken);
      }
});
