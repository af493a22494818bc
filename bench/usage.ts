import { spawnSync } from 'node:child_process';

/** Where this is set, Node parses every certificate as it starts. No contender makes a request, so none should pay for it. */
export const PLAIN_ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs Node in a process of its own. Times are in milliseconds, and the peak of memory in MiB. */
export function usageOf(args: string[], cwd?: string): { wall: number; cpu: number; memory: number } {
  const start = performance.now();
  const child = spawnSync(process.execPath, ['--import', new URL('report-usage.js', import.meta.url).href, ...args], {
    cwd,
    env: PLAIN_ENVIRONMENT,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  const wall = performance.now() - start;
  if (child.status !== 0) throw new Error(`${args.join(' ')} failed.`);
  const usage: NodeJS.ResourceUsage = JSON.parse(String(child.output[3]));
  return { wall, cpu: (usage.userCPUTime + usage.systemCPUTime) / 1000, memory: usage.maxRSS / 1024 };
}
