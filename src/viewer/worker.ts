import { packError } from '../io/packed-error.ts';
import { type Jobs, jobs } from './jobs.ts';
import { buffersIn, type Reply, type Request } from './messages.ts';

const running = new Map<number, AbortController>();

function reply(message: Reply): void {
  self.postMessage(message, { transfer: [...buffersIn(message)] });
}

self.onmessage = async ({ data: request }: MessageEvent<Request>) => {
  const { id } = request;
  if ('cancel' in request) {
    running.get(id)?.abort();
    return;
  }
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const job = jobs[request.job as keyof Jobs];
    const troubles = new Set<unknown>();
    const onTrouble = request.isTolerant ? (error: unknown) => void troubles.add(error) : undefined;
    const result = await job(request.input as never, {
      signal: controller.signal,
      priority: request.priority,
      onTrouble,
    });
    reply({ id, result, troubles: [...troubles].map(packError) });
  } catch (error) {
    reply({ id, error: packError(error) });
  } finally {
    running.delete(id);
  }
};
