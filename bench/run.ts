// npm run bench -- [NAME…] [--json]. Each folder here that has an index.ts is a benchmark.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import installBrowser from '../test/support/install-browser.ts';
import type { Benchmark, Row } from './row.ts';

const folder = import.meta.dirname;

/** The peers have a package.json of their own, so that only those who run benchmarks download them. */
function installPeers(): void {
  const stamp = join(folder, 'node_modules/.installed');
  const lock = readFileSync(join(folder, 'package-lock.json'), 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  execSync('npm ci --ignore-scripts --prefix .', { cwd: folder, stdio: ['ignore', 2, 2] });
  writeFileSync(stamp, lock);
}

function formatTable(rows: Row[]): string {
  const figure = (value: number, unit: string) => {
    const digits = unit === '%' || Math.abs(value) < 100 ? 2 : 0;
    return `${value.toLocaleString('en', { maximumFractionDigits: digits })}${unit === '%' ? '' : ' '}${unit}`.trim();
  };
  const lines = [
    ['Case', 'Metric', 'Terrella', 'Peers', 'Target'],
    ...rows.map(({ case: name, metric, unit, terrella, peers = {}, target }, index) => [
      name === rows[index - 1]?.case ? '' : name,
      metric,
      figure(terrella, unit),
      Object.entries(peers)
        .map(([peer, value]) => `${peer} ${figure(value, unit)}`)
        .join(', '),
      target ? `${target.met ? 'met' : 'MISSED'}: ${target.text}` : '',
    ]),
  ];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const pad = (cell: string, column: number) => cell.padEnd(widths[column]);
  return lines.map((cells) => cells.map(pad).join('  ').trimEnd()).join('\n');
}

const known = readdirSync(folder).filter((name) => existsSync(join(folder, name, 'index.ts')));
const json = process.argv.includes('--json');
const names = process.argv.slice(2).filter((argument) => argument !== '--json');
if (names.some((name) => !known.includes(name))) {
  console.error(`Usage: npm run bench -- [${known.join('] [')}] [--json]`);
  process.exit(2);
}

installPeers();
installBrowser();
const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
if (!json) console.log(machine);
const benchmarks: Record<string, Row[]> = {};
for (const name of names.length > 0 ? names : known) {
  const benchmark: Benchmark = await import(pathToFileURL(join(folder, name, 'index.ts')).href);
  benchmarks[name] = await benchmark.run();
  if (!json) console.log(`\n${name}\n\n${formatTable(benchmarks[name])}`);
}
if (json) console.log(JSON.stringify({ machine, benchmarks }, null, 2));
