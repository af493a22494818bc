// Which parts of a model a camera sees.
import { mat4 } from 'gl-matrix';
import { largestScale } from '../../culling/bounds.ts';
import type { Box } from '../../math/box.ts';
import { distance } from '../../math/vector.ts';
import type { Viewpoint } from '../../math/viewpoint.ts';
import type { CulledObjects } from '../canvas.ts';
import type { Frame } from '../frame.ts';
import type { Lighting } from './lights.ts';
import type { Model } from './model.ts';
import type { ModelRooms } from './model-rooms.ts';
import { type Part, traitsOf } from './part.ts';
import type { Stand } from './stand.ts';

/** A layer's model as it stands in one frame. */
export interface Exhibit {
  model: Model;
  rooms: ModelRooms;
  lighting: Lighting;
  opacity: number;
  minPixels: number;
  /** The placements that are in this world. */
  standing: readonly { stand: Stand; index: number; box: Box }[];
  /** The one of them that is nearest to the viewer's eye. */
  nearest: Stand | undefined;
  /** How many more are so far off that they were not even placed. */
  distant: number;
}

export type Lens = Frame['culling'] & { pixelRatio: number };

/** A placement that spans fewer pixels than this is not looked into. */
export const LEAST_PIXELS = 1;
/** Among many placements of a model with no more parts than this, culling each part costs more than it saves. */
const FEW_PARTS = 16;

export const noneCulled = (): CulledObjects => ({ frustum: 0, rooms: 0, backFace: 0, occlusion: 0, small: 0 });

/** Calls `visit` for each placement that may show, and what that returns for each of its parts that may. */
export function survey(
  exhibit: Exhibit,
  lens: Lens,
  culled: CulledObjects,
  visit: (stand: Stand, index: number) => (part: Part, level: number) => void,
): void {
  const { model, standing } = exhibit;
  const { viewpoint, isOn } = lens;
  const hasRooms = model.culler.rooms.length > 1;
  const isPlain = !hasRooms && model.occluderCount === 0 && model.shownCount <= FEW_PARTS;
  // The first placement is always culled in full, since that is what `rooms.sightOf` asks about.
  const isWatched = (index: number) => hasRooms || index === 0;
  const focalLength = viewpoint.focalLength * lens.pixelRatio;
  culled.small += exhibit.distant * model.shownCount;

  for (const { stand, index, box } of standing) {
    if (!isWatched(index)) {
      const away = distance(box.center, viewpoint.eye);
      if (isOn && !box.intersectsFrustum(viewpoint.frustum)) {
        culled.frustum += model.shownCount;
        continue;
      }
      if (2 * box.radius * focalLength < away * Math.max(LEAST_PIXELS, exhibit.minPixels)) {
        culled.small += model.shownCount;
        continue;
      }
      if (isPlain) {
        const allowed = Math.max(0, away - box.radius) / (viewpoint.focalLength * lens.detail * stand.scale);
        const take = visit(stand, index);
        for (const part of model.shown) if (part) take(part, levelWithin(part, allowed));
        continue;
      }
    }
    const { count, objects, levels, stats } = cull(exhibit, lens, stand, isWatched(index) ? index : 1);
    culled.frustum += stats.frustum;
    culled.rooms += stats.rooms;
    culled.backFace += stats.backFace;
    culled.occlusion += stats.occlusion;
    culled.small += stats.small;
    const take = visit(stand, index);
    for (let at = 0; at < count; at++) take(model.shown[objects[at]] as Part, levels[at]);
  }
}

function cull({ rooms, opacity, minPixels }: Exhibit, lens: Lens, stand: Stand, sight: number) {
  const { viewpoint, isOn, pixelRatio } = lens;
  const camera = rooms.cullerFor(lens.camera, sight);
  // Walls that can be seen through hide nothing.
  const hides = isOn && opacity === 1;
  camera.stages = { frustum: isOn, backFace: isOn, rooms: hides, occlusion: hides, small: true };
  camera.maxError = pixelRatio / lens.detail;
  camera.minPixels = minPixels * pixelRatio;
  const view = fromEye(stand, viewpoint.eye);
  return camera.cull({
    view: mat4.multiply(view, rotationOf(viewpoint), view),
    projection: projectionOf(viewpoint, lens.near),
    width: Math.round(viewpoint.width * pixelRatio),
    height: Math.round(viewpoint.height * pixelRatio),
  });
}

/** From the model's space to points relative to the eye. The subtraction is done in doubles. */
export function fromEye({ matrix }: Stand, eye: readonly number[], relative = new Float64Array(16)): Float64Array {
  relative.set(matrix);
  for (let axis = 0; axis < 3; axis++) relative[12 + axis] -= eye[axis];
  return relative;
}

/** The coarsest level that strays less than so far in the model's space. */
function levelWithin({ geometry, matrix }: Part, allowed: number): number {
  if (geometry.levels.length === 0) return 0;
  const own = allowed / largestScale(matrix);
  return Math.max(
    0,
    traitsOf(geometry).errors.findLastIndex((error) => error < own),
  );
}

function projectionOf({ width, height, focalLength }: Viewpoint, near: number): mat4 {
  return mat4.perspective([], 2 * Math.atan(height / 2 / focalLength), width / height, near, Number.POSITIVE_INFINITY);
}

/** From points relative to the eye to the eye's own axes. */
function rotationOf({ forward, up }: Viewpoint): mat4 {
  return mat4.lookAt([], [0, 0, 0], forward, up);
}
