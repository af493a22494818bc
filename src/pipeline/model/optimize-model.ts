import { TerrellaError } from '../../io/errors.ts';
import type { Source } from '../../io/file-ref.ts';
import { writeFilesAtomically } from '../write-file.ts';
import { auditModel } from './audit-model.ts';
import type { OptimizeOptions } from './options.ts';
import type { ModelOptimization } from './report.ts';

/**
 * Writes a model as a GLB file that looks the same and draws faster. The same input gives the same bytes, and a failure
 * leaves any earlier output whole.
 *
 * @example
 * ```ts
 * const { before, drawCalls } = await optimizeModel('house.gltf', 'house.glb', { maxTextureSize: 1024 });
 * ```
 */
export async function optimizeModel(
  source: Source,
  output: string,
  options: OptimizeOptions = {},
): Promise<ModelOptimization> {
  const [{ openModel }, { mend }, { encodeModel }] = await Promise.all([
    import('./open-model.ts'),
    import('./mend.ts'),
    import('./write-model.ts'),
  ]);
  const model = await openModel(source, options);
  if (model.lostTextures.length > 0) {
    const names = model.lostTextures.slice(0, 5).join(', ');
    const message = `it names textures that are missing or damaged, and would lose them: ${names}. Restore them first.`;
    throw new TerrellaError('invalid-data', message, { file: model.file });
  }
  const before = mend(model);
  const data = await encodeModel(model);
  // The figures come from reading the result back, which also shows that it can be read, before it replaces anything.
  const after = await auditModel({ name: output, data }, options);
  await writeFilesAtomically([[output, data]]);

  const warnings = [...before.warnings];
  if (!options.ktx2 && before.textures.some(({ format }) => format === 'ktx2')) {
    warnings.push(
      `${model.file}: its KTX2 textures are now PNG, which needs no transcoder. The ktx2 option keeps them.`,
    );
  }
  return { ...after, warnings, before };
}
