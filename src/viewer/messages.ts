import type { PackedError } from '../io/packed-error.ts';

export type Request =
  { id: number; job: string; input: unknown; priority?: number; isTolerant: boolean } | { id: number; cancel: true };

/** `troubles` are the failures that a tolerant job worked around. */
export type Reply = { id: number; result: unknown; troubles: PackedError[] } | { id: number; error: PackedError };

/** The bitmaps and the buffers of typed arrays in a message, which can change threads without a copy. */
export function buffersIn(value: unknown, found = new Set<Transferable>()): Set<Transferable> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof ImageBitmap === 'function' && value instanceof ImageBitmap) found.add(value);
  else if (typeof value === 'object' && value) for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}
