export { buildAtlas } from './atlas/build-atlas.ts';
export { openAtlas } from './atlas/open-atlas.ts';
export type { AtlasDefinition, AtlasProgress, AtlasSettings, BuildOptions } from './atlas/options.ts';
export { buildProject } from './atlas/project.ts';
export type { AtlasReport, PageReport } from './atlas/report.ts';
export { auditModel } from './model/audit-model.ts';
export { optimizeModel } from './model/optimize-model.ts';
export type { OptimizeOptions } from './model/options.ts';
export type {
  ModelAudit,
  ModelFigures,
  ModelFinding,
  ModelFindingKind,
  ModelOptimization,
  ModelSaving,
  ModelTextureReport,
} from './model/report.ts';
export { bakeTiles, type TileReport } from './tiling/bake-tiles.ts';
export type { TileFormat } from './tiling/encode-tile.ts';
export type { TileOptions, TileProgress } from './tiling/tile-plan.ts';
