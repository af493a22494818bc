import type { Source } from '../../io/file-ref.ts';
import type { OptimizeOptions } from './options.ts';
import type { ModelAudit } from './report.ts';

/**
 * Tells what a model costs to draw, and what `optimizeModel` would save with the same options.
 *
 * @example
 * ```ts
 * const { drawCalls, findings } = await auditModel('house.glb');
 * ```
 */
export async function auditModel(source: Source, options: OptimizeOptions = {}): Promise<ModelAudit> {
  // Those who came to this entry point for atlases or tiles need not load glTF-Transform.
  const [{ openModel }, { mend }] = await Promise.all([import('./open-model.ts'), import('./mend.ts')]);
  return mend(await openModel(source, options));
}
