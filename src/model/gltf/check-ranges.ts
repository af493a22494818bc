import { Accessor, type GLTF } from '@gltf-transform/core';
import { Allowance } from '../limits.ts';
import type { ModelFiles } from '../model-files.ts';

type Range = Pick<GLTF.IBufferView, 'buffer' | 'byteOffset' | 'byteLength'>;
type Meshopt = Range & { count: number; byteStride: number; mode: string; filter?: string };

export const meshoptOf = (view: GLTF.IBufferView) => view.extensions?.EXT_meshopt_compression as Meshopt | undefined;

const FILTERED_STRIDES: Record<string, number[]> = { OCTAHEDRAL: [4, 8], QUATERNION: [8], COLOR: [4, 8] };

/** The decoder takes these rules on trust, and would give nonsense or write past its array. */
function isDecodable({ mode, filter = 'NONE', byteStride, count }: Meshopt): boolean {
  if (mode !== 'ATTRIBUTES')
    return filter === 'NONE' && [2, 4].includes(byteStride) && (mode === 'INDICES' || count % 3 === 0);
  return (
    FILTERED_STRIDES[filter]?.includes(byteStride) ?? (byteStride % 4 === 0 && byteStride > 0 && byteStride <= 256)
  );
}

/**
 * Checks that views lie within their buffers and accessors within their views, and that what they unpack to is within
 * the limit. The library checks none of this: it would read a neighbour's bytes, or allocate whatever is asked.
 */
export function checkRanges(json: GLTF.IGLTF, bufferLengths: readonly number[], files: ModelFiles): void {
  const { bufferViews = [], accessors = [], images = [] } = json;
  const allowance = new Allowance(files.name, files.bytesRead);
  const viewLengths = bufferViews.map((view, index) => {
    const packed = meshoptOf(view);
    const { buffer, byteOffset = 0, byteLength } = packed ?? view;
    if (byteOffset + byteLength > bufferLengths[buffer]) {
      const need = `bufferViews[${index}] needs ${byteOffset + byteLength}`;
      throw files.invalid(`buffers[${buffer}] is truncated: it has ${bufferLengths[buffer]} bytes, and ${need}.`);
    }
    if (!packed) return byteLength;
    if (!isDecodable(packed))
      throw files.invalid(`bufferViews[${index}] is compressed in a way that meshopt does not allow.`);
    allowance.spend(packed.count * packed.byteStride);
    return packed.count * packed.byteStride;
  });
  for (const { bufferView } of images) allowance.spend(bufferView === undefined ? 0 : viewLengths[bufferView]);

  for (const [index, accessor] of accessors.entries()) {
    const size = Accessor.getElementSize(accessor.type) * Accessor.getComponentSize(accessor.componentType);
    const check = ({ bufferView, byteOffset = 0 }: Partial<GLTF.IAccessor>, count: number, itemSize: number) => {
      if (bufferView === undefined || count === 0) return;
      const view = bufferViews[bufferView];
      // A stride of 0 meant "packed" in glTF 1, and converters still write it.
      if (view.byteStride === 0) delete view.byteStride;
      const stride = view.byteStride ?? itemSize;
      if (stride < itemSize) throw files.invalid(`the items of accessors[${index}] overlap: byteStride is too small.`);
      if (byteOffset + (count - 1) * stride + itemSize <= viewLengths[bufferView]) return;
      const room = `bufferViews[${bufferView}] has only ${viewLengths[bufferView]} bytes`;
      throw files.invalid(`accessors[${index}] has ${count} items of ${itemSize} bytes, but ${room}.`);
    };
    check(accessor, accessor.count, size);
    allowance.spend(accessor.count * size);
    const { sparse } = accessor;
    if (!sparse) continue;
    // The library would otherwise take the accessor's own offset for these.
    sparse.indices.byteOffset ??= 0;
    sparse.values.byteOffset ??= 0;
    if (sparse.count > accessor.count) throw files.invalid(`accessors[${index}] replaces more items than it has.`);
    check(sparse.indices, sparse.count, Accessor.getComponentSize(sparse.indices.componentType));
    check(sparse.values, sparse.count, size);
  }
}
