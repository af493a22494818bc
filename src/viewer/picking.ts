// Between the pixels of the canvas and what a scene shows there.

import type { Position } from '../geo/sector.ts';
import { PASSES, type Painters, type Pass } from '../layers/canvas.ts';
import type { Layer } from '../layers/layer.ts';
import type { Pixel } from '../math/rect.ts';
import { nearestTurn } from '../math/scalar.ts';
import { addScaled, dot, type Vec3 } from '../math/vector.ts';
import type { PickedFeature } from './pointing.ts';
import type { Scene } from './scene.ts';

/** The opposite of the order of drawing, so that what is on top answers. */
const OVER_MODELS = PASSES.filter((pass) => pass !== 'models').reverse();

export function project(scene: Scene, position: Position | Vec3): Pixel | undefined {
  if ('lat' in position === scene.isLocal) return undefined;
  const { viewpoint, view } = scene.shot;
  const { x, y, depth } = viewpoint.project('lat' in position ? pointOf(scene, position, view) : position);
  return depth > 0 ? { x, y } : undefined;
}

/** On a repeating map, the copy nearest to another place. */
function pointOf({ terrain, exaggeration }: Scene, position: Position, near: Position): Vec3 {
  const { globe } = terrain;
  const height = (position.height ?? terrain.heightAt(position)) * exaggeration;
  const [x, y, z] = globe.toCartesian({ ...position, height });
  return [globe.wrapWidth ? nearestTurn(x, globe.toCartesian(near)[0], globe.wrapWidth) : x, y, z];
}

export function pickGround(scene: Scene, x: number, y: number): Required<Position> | undefined {
  const { terrain } = scene;
  const hit = scene.isLocal ? undefined : terrain.intersectGround(scene.shot.viewpoint.rayThrough(x, y));
  const position = hit && terrain.globe.toPosition(hit.point);
  return position && !Number.isNaN(position.lat) ? { ...position, height: terrain.heightAt(position) } : undefined;
}

export function pickFeature(scene: Scene, painters: Painters, x: number, y: number): PickedFeature | undefined {
  const frame = scene.frame(false);
  if (!frame) return undefined;
  const { terrain, tiles, shownLayers: layers } = scene;
  const { viewpoint, isLocal } = frame;
  const ray = viewpoint.rayThrough(x, y);
  const depthPerDistance = dot(ray.direction, viewpoint.forward);
  const hit = isLocal ? undefined : terrain.intersect(ray);
  const probe = {
    frame,
    tiles,
    painters,
    x,
    y,
    ground: hit && terrain.globe.toPosition(hit.point),
    groundDepth: hit ? hit.distance * depthPerDistance : Number.POSITIVE_INFINITY,
  };
  const ask = (layer: Layer, pass: Pass | 'ground') => {
    const index = layer.pick(pass, probe);
    return index === undefined ? undefined : { layer, index, properties: layer.propertiesOf(index) };
  };
  const topmost = (passes: readonly (Pass | 'ground')[]) => {
    for (const pass of passes) {
      for (const layer of layers.toReversed()) {
        const found = ask(layer, pass);
        if (found) return found;
      }
    }
    return undefined;
  };

  // Models hide things as the ground does, so they go first. Each answers only if it is nearer than those before.
  let model: PickedFeature | undefined;
  for (const layer of layers) model = ask(layer, 'models') ?? model;
  if (model) model.point = addScaled(ray.origin, ray.direction, probe.groundDepth / depthPerDistance);
  return topmost(OVER_MODELS) ?? model ?? topmost(['ground']);
}
