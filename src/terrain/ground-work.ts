import { buildHeightField, type HeightField, type HeightFieldInput } from './height-field.ts';
import { type SurroundShape, shapeSurround } from './surround-shape.ts';

/** The steps of making the ground that are too long for a page's own thread. */
export interface GroundWork {
  heightField(input: HeightFieldInput): HeightField | Promise<HeightField>;
  surround(heights: Float32Array): SurroundShape | Promise<SurroundShape>;
}

/** Does them on the thread that asks. */
export const groundJobs = { heightField: buildHeightField, surround: shapeSurround } satisfies GroundWork;
