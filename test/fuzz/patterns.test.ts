// Random damage seldom hits the one run of characters that a regular expression is slow on, but analysis finds it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from 'scslre';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { projectRoot } from '../support/files.ts';

function patternsIn(code) {
  const patterns = [];
  const visit = (node) => {
    if (ts.isRegularExpressionLiteral(node)) patterns.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('code.ts', code, ts.ScriptTarget.Latest));
  return patterns;
}

function isSlow(pattern) {
  const end = pattern.lastIndexOf('/');
  return analyse({ source: pattern.slice(1, end), flags: pattern.slice(end + 1) }).reports.length > 0;
}

const slowPatternsIn = (code) => patternsIn(code).filter(isSlow);

test('the analysis tells a slow pattern from a quick one', () => {
  const code = String.raw`const read = (text: string) => /^\d+\.?\d*$/.test(text) || /^\d+(\.\d*)?$/.test(text);`;
  expect(slowPatternsIn(code)).toEqual([String.raw`/^\d+\.?\d*$/`]);
});

test('no regular expression of the source backtracks over a run of one character', () => {
  const source = join(projectRoot, 'src');
  const files = readdirSync(source, { recursive: true }).filter((name) => /(?<!\.test)\.ts$/.test(name));
  const slow = files.flatMap((name) =>
    slowPatternsIn(readFileSync(join(source, name), 'utf8')).map((pattern) => `${name}: ${pattern}`),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(slow).toEqual([]);
});
