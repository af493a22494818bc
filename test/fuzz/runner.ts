// The process in which the readers run. It says which case it is on before each, so that a hang or a crash has a name.
import { Worker } from 'node:worker_threads';
import { makeCase, TARGETS } from './cases.ts';
import { watchAllocations } from './watch-allocations.ts';

/** No sample is over a few hundred kilobytes. */
const MAX_ALLOCATION = 2 ** 27;

const { target: name, seed, first, end, slowSeconds } = JSON.parse(process.argv[2]);
const target = await TARGETS[name]();
const send = (message) => new Promise((resolve) => process.send(message, resolve));
const describe = (error) => String(error?.stack ?? error).slice(0, 700);

let faults = [];
watchAllocations(MAX_ALLOCATION, (error) => faults.push(describe(error)));
process.on('unhandledRejection', (error) => faults.push(`Unhandled: ${describe(error)}`));

// A damaged file may name any address. The target answers in place of all servers, and no request is made.
let files = {};
const realFetch = fetch;
globalThis.fetch = async (url, options) => {
  if (String(url).startsWith('data:')) return realFetch(url, options);
  const body = target.answer?.(String(url), files, options);
  if (body instanceof Response) return body;
  return new Response(body, { status: body === undefined ? 404 : 200 });
};

// A sample that does not read would leave its mutations nothing to test.
for (files of target.samples) await target.read(files);

const startedAt = new Float64Array(new SharedArrayBuffer(8)).fill(Number.POSITIVE_INFINITY);
new Worker(new URL('./watch-hangs.js', import.meta.url), { workerData: startedAt, execArgv: [] }).unref();

for (let index = first; index < end; index++) {
  await send({ started: index });
  files = makeCase(target, seed, index);
  startedAt[0] = process.cpuUsage().user / 1e6;
  let isRead = false;
  try {
    await target.read(files);
    isRead = true;
  } catch (error) {
    if (error?.name !== 'TerrellaError') faults.push(describe(error));
  }
  const seconds = process.cpuUsage().user / 1e6 - startedAt[0];
  // The time that the next case takes to make is not the reader's.
  startedAt[0] = Number.POSITIVE_INFINITY;
  if (seconds > (slowSeconds ?? Number.POSITIVE_INFINITY)) faults.push(`It took ${seconds.toFixed(1)} s.`);
  await send({ isRead, fault: faults[0] });
  faults = [];
}
// Nor may a damaged file leave a decoder or a cache unfit for the next.
startedAt[0] = process.cpuUsage().user / 1e6;
for (files of target.samples) await target.read(files);
process.exit();
