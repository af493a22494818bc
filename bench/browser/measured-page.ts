// A page in a browser of its own, which reaches nothing but the project's files and tells what its work costs.
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type CDPSession, chromium, type Page } from 'playwright-core';
import sirv from 'sirv';
import { findChrome } from '../../src/cli/chrome.ts';

export const PROJECT = join(import.meta.dirname, '../..');

const BLANK = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<body style="margin:0;background:#000"><div id="map" style="position:absolute;inset:0"></div>`;

const FLAGS = [
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // Otherwise memory is measured at the next collection, which may be a minute away.
  '--enable-blink-features=ForceEagerMeasureMemory',
];

/** Times are the main thread's CPU in milliseconds, so waiting and other processes do not count. */
export interface Cost {
  task: number;
  script: number;
  draws: number;
}

/** Durations are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  dur?: number;
  tdur?: number;
}

/** What the page threw and did not catch. */
export class PageError extends Error {}

export class MeasuredPage {
  constructor(
    readonly page: Page,
    readonly session: CDPSession,
  ) {}

  /** Awaits an expression. Pass it as text: the helpers that tsx adds to a function do not exist in the page. */
  run<Result>(expression: string): Promise<Result> {
    return this.page.evaluate(expression);
  }

  /** Puts the exports of modules under bench/ in the global scope, and then the scene that one of them creates. */
  async openScene(...paths: string[]): Promise<void> {
    await this.run(`Promise.all(${JSON.stringify([...paths, 'browser/page-tools'])}.map((path) => import('/bench/' + path + '.js')))
      .then(async (modules) => {
        Object.assign(globalThis, ...modules);
        globalThis.scene = await createScene(document.querySelector('#map'));
      })`);
  }

  /** The longest task on the main thread while an expression is awaited, by the clock and in CPU time. */
  async longestTask(expression: string): Promise<{ wall: number; cpu: number }> {
    const browser = this.page.context().browser();
    await browser?.startTracing(this.page, { categories: ['toplevel', 'blink.user_timing'] });
    await this.cost(`performance.mark('main thread') && (${expression})`);
    const events: TraceEvent[] = JSON.parse(String(await browser?.stopTracing())).traceEvents;
    const main = events.find(({ name }) => name === 'main thread');
    const tasks = events.filter(
      ({ name, pid, tid }) => name.endsWith('RunTask') && pid === main?.pid && tid === main.tid,
    );
    if (tasks.length === 0) throw new Error('The trace holds no task of the main thread.');
    const longest = (key: 'dur' | 'tdur') => tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000;
    return { wall: longest('dur'), cpu: longest('tdur') };
  }

  /** The browser counts as script only what its event loop calls, so the expression starts from a timer. */
  async cost(expression: string): Promise<Cost> {
    const before = await this.#totals();
    await this.run(`new Promise((resolve, reject) => setTimeout(async () => {
      try { await (${expression}); resolve(); } catch (error) { reject(error); }
    }))`);
    const after = await this.#totals();
    return { task: after.task - before.task, script: after.script - before.script, draws: after.draws - before.draws };
  }

  /** The CPU time of all the browser's processes so far, in milliseconds. Drawing in software counts in it. */
  async browserTime(): Promise<number> {
    const session = await this.page.context().browser()?.newBrowserCDPSession();
    const { processInfo = [] } = (await session?.send('SystemInfo.getProcessInfo')) ?? {};
    return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  }

  /** In bytes, with the page's workers, after a collection. */
  memory(): Promise<number> {
    return this.run('performance.measureUserAgentSpecificMemory().then(({ bytes }) => bytes)');
  }

  /** The PNG of a frame that is really drawn. The expression must draw it before it returns. */
  async picture(expression: string): Promise<Buffer> {
    const url = await this.run<string>(`draws.areExecuted = true; ${expression}; draws.areExecuted = false;
      document.querySelector('#map canvas').toDataURL()`);
    return Buffer.from(url.split(',')[1], 'base64');
  }

  async #totals(): Promise<Cost> {
    const { metrics } = await this.session.send('Performance.getMetrics');
    const milliseconds = (name: string) => 1000 * (metrics.find((metric) => metric.name === name)?.value ?? Number.NaN);
    return {
      task: milliseconds('TaskDuration'),
      script: milliseconds('ScriptDuration'),
      draws: await this.run('draws.count'),
    };
  }
}

/** Keeps a picture for people to look at. Gives its path. */
export function savePicture(png: Buffer, name: string): string {
  const folder = join(PROJECT, '.cache/bench');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), png);
  return join(folder, name);
}

/** Undefined if the work has not ended in time. It is not stopped, but closing its page does that. */
export async function within<Result>(seconds: number, work: Promise<Result>): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), seconds * 1000);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

export interface PageOptions {
  /** 800 × 600 by default. */
  viewport?: { width: number; height: number };
  /** Gives a file that the project does not hold, such as a tile. */
  serve?(request: IncomingMessage): Promise<Uint8Array> | undefined;
}

/** Lends a blank page that `#map` fills. It fails as soon as the page throws, or asks for anything elsewhere. */
export async function withMeasuredPage<Result>(
  use: (page: MeasuredPage) => Promise<Result>,
  { viewport = { width: 800, height: 600 }, serve }: PageOptions = {},
): Promise<Result> {
  const serveFile = sirv(PROJECT, { dev: true });
  const server = createServer((request, response) => {
    // Only an isolated page may measure its memory.
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    response.setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    const made = serve?.(request);
    if (request.url === '/') response.writeHead(200, { 'Content-Type': 'text/html' }).end(BLANK);
    else if (made) void made.then((body) => response.end(body));
    else serveFile(request, response);
  });
  const browser = await chromium.launch({ executablePath: findChrome(), args: FLAGS });
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const page = await browser.newPage({ viewport });
    const fault = new Promise<never>((_, reject) => {
      page.on('pageerror', (cause) => reject(new PageError(cause.message, { cause })));
      page.on('request', (request) => {
        const url = request.url();
        if (url.startsWith('http') && !url.startsWith(origin)) reject(new Error(`The page requested ${url}.`));
      });
    });
    await page.addInitScript({ path: join(import.meta.dirname, 'count-draws.js') });
    await page.goto(origin);
    const session = await page.context().newCDPSession(page);
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });

    return await Promise.race([use(new MeasuredPage(page, session)), fault]);
  } finally {
    await browser.close();
    server.close();
  }
}
