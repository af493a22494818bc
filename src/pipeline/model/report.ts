import { BYTES_PER_DRAW_CALL } from './options.ts';

export interface ModelFigures {
  /** One for each primitive of each node in the default scene. An instanced node counts once. */
  drawCalls: number;
  triangles: number;
  /** GPU memory for textures, mipmaps included. */
  textureBytes: number;
  /** GPU memory for vertices, indices, morph targets and instances. */
  geometryBytes: number;
  /** The size of the model and of the files that it names. */
  fileBytes: number;
  materials: number;
  lights: number;
}

export interface ModelTextureReport {
  name: string;
  width: number;
  height: number;
  /** Such as `png`, `jpeg`, `webp` or `ktx2`. */
  format: string;
  fileBytes: number;
  /** Mipmaps included. */
  gpuBytes: number;
}

export type ModelFindingKind =
  | 'oversized-textures'
  | 'uncompressed-textures'
  | 'not-multiple-of-4'
  | 'duplicate-textures'
  | 'duplicate-data'
  | 'atlas-candidates'
  | 'needless-blending'
  | 'repeated-meshes'
  | 'unmerged-meshes'
  | 'unchanging-morphs'
  | 'sparse-morphs'
  | 'too-many-lights';

/** A negative figure is a cost. What does not change is left out. */
export interface ModelSaving {
  drawCalls?: number;
  textureBytes?: number;
  geometryBytes?: number;
  materials?: number;
  lights?: number;
  /** Triangles that are no longer sorted and blended, or tested for cut-outs. */
  blendedTriangles?: number;
}

export interface ModelFinding {
  kind: ModelFindingKind;
  message: string;
  /** The names of the textures, materials, meshes or lights in question. */
  subjects: string[];
  saving: ModelSaving;
  /** The option without which the optimiser does not make the whole saving. */
  needs?: 'ktx2' | 'maxLights';
}

export interface ModelAudit extends ModelFigures {
  /** The largest saving first. */
  findings: ModelFinding[];
  /** The largest in GPU memory first. */
  textures: ModelTextureReport[];
  warnings: string[];
}

/** The audit of the file that was written. Its findings are what is left to do. */
export interface ModelOptimization extends ModelAudit {
  before: ModelAudit;
}

/** What one of each is reckoned to cost, in draw calls. */
const WORTH: Required<ModelSaving> = {
  drawCalls: 1,
  textureBytes: 1 / BYTES_PER_DRAW_CALL,
  geometryBytes: 1 / BYTES_PER_DRAW_CALL,
  materials: 0.5,
  lights: 4,
  blendedTriangles: 1 / 1000,
};

export function rankFindings(findings: ModelFinding[]): ModelFinding[] {
  const worth = ({ saving }: ModelFinding) =>
    Object.entries(saving).reduce((total, [name, amount]) => total + amount * WORTH[name as keyof ModelSaving], 0);
  return findings.toSorted((a, b) => worth(b) - worth(a));
}

/** The number, and the phrase that agrees with it. */
export function counted(count: number, one: string, several: string): string {
  return `${count} ${count === 1 ? one : several}`;
}
