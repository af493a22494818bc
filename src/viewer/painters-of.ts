import type { Painters } from '../layers/canvas.ts';
import type { Workers } from './workers.ts';

/** What will draw the files that each viewer's workers open, and holds the GPU that they are prepared for. */
export const paintersOf = /* @__PURE__ */ new WeakMap<Workers, Painters>();
