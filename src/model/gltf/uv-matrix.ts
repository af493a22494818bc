import type { Transform } from '@gltf-transform/extensions';
import type { UvMatrix } from '../model-data.ts';

/** What KHR_texture_transform does to coordinates, or its absence. */
export function uvMatrixOf(transform: Transform | null): UvMatrix {
  if (!transform) return [1, 0, 0, 1, 0, 0];
  const [[across, down], angle] = [transform.getScale(), transform.getRotation()];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [across * cos, -across * sin, down * sin, down * cos, ...transform.getOffset()];
}
