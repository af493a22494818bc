const NAMES = 'ArrayBuffer Uint8Array Uint8ClampedArray Int8Array Uint16Array Int16Array Uint32Array Int32Array';

/**
 * Refuses and reports any typed array of over `limit` bytes. The memory of the process would not show one that is never
 * written to, and the readers would word the refusal as damage.
 */
export function watchAllocations(limit, report) {
  const refuse = (bytes) => {
    const error = new RangeError(`${bytes} bytes were asked for.`);
    report(error);
    throw error;
  };
  for (const name of `${NAMES} Float32Array Float64Array`.split(' ')) {
    const Original = globalThis[name];
    globalThis[name] = new Proxy(Original, {
      construct(_, args, newTarget) {
        const bytes = typeof args[0] === 'number' ? args[0] * (Original.BYTES_PER_ELEMENT ?? 1) : 0;
        if (bytes > limit) refuse(bytes);
        return Reflect.construct(Original, args, newTarget === globalThis[name] ? Original : newTarget);
      },
    });
    Original.prototype.constructor = globalThis[name];
  }

  // The decoders that are compiled to WebAssembly take their memory here.
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (pages * 2 ** 16 > limit) refuse(pages * 2 ** 16);
    return grow.call(this, pages);
  };
}
