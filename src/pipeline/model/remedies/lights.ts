import type { Node, vec3 } from '@gltf-transform/core';
import type { Light } from '@gltf-transform/extensions';
import { isObject } from '../../../io/json.ts';
import { groupBy, idOf, sumOf } from '../../collections.ts';
import { LIGHTS, shownNodes } from '../figures.ts';
import { listPlacements, type Placement, removeIfEmpty } from '../placements.ts';
import { counted } from '../report.ts';
import { discardIfUnused } from '../sweep.ts';
import { type Diagnosis, hasExtras, nameOf, type WorkingModel } from '../working-model.ts';

/** A forward renderer pays for every light at every pixel. */
const USUAL_LIGHTS = 8;

interface Lamp extends Placement {
  light: Light;
}

const outputOf = ({ light }: Lamp) => light.getColor().map((channel) => channel * light.getIntensity());
const strengthOf = (lamp: Lamp) => sumOf(outputOf(lamp), Number);

/** Equal for lights that shine on everything in just the same way. */
function beamKeyOf({ light, anchor, matrix }: Lamp): string {
  const type = light.getType();
  const length = Math.hypot(matrix[8], matrix[9], matrix[10]);
  const direction = [8, 9, 10].map((at) => Math.round((1e5 * matrix[at]) / length));
  const place = [light.getRange(), matrix[12], matrix[13], matrix[14]];
  const cone = [light.getInnerConeAngle(), light.getOuterConeAngle()];
  const shape = type === 'directional' ? direction : type === 'point' ? place : [place, direction, cone];
  return [idOf(anchor), type, shape].join();
}

function combine(lamps: Lamp[]): void {
  const total = [0, 1, 2].map((channel) => sumOf(lamps, (lamp) => outputOf(lamp)[channel]));
  const intensity = Math.max(...total);
  const [first] = lamps;
  const shared = first.light;
  first.light = shared.clone().setIntensity(intensity);
  first.node.setExtension(LIGHTS, first.light.setColor(total.map((channel) => channel / intensity) as vec3));
  discardIfUnused(shared);
}

/** A room's lights shine only in that room, so each room has its own allowance. */
function roomOf({ node }: Lamp): unknown {
  for (let above: Node | null = node; above; above = above.getParentNode()) {
    const { terrella } = above.getExtras();
    const room = isObject(terrella) ? terrella.room : undefined;
    if (room !== undefined) return isObject(room) ? (room.name ?? above) : (room ?? undefined);
  }
  return undefined;
}

/** Directional lights reach everything, so they outrank the others. */
function weakestOf(lamps: Lamp[], allowed: number): Lamp[] {
  const reach = ({ light }: Lamp) => Number(light.getType() === 'directional');
  return lamps.toSorted((a, b) => reach(b) - reach(a) || strengthOf(b) - strengthOf(a)).slice(allowed);
}

export function reduceLights(model: WorkingModel): Diagnosis | undefined {
  const { maxLights } = model.options;
  const shown = new Set(shownNodes(model.document));
  const lamps = listPlacements(model).flatMap((placement) => {
    const light = placement.node.getExtension<Light>(LIGHTS);
    return light && shown.has(placement.node) ? { ...placement, light } : [];
  });
  // A light that is marked or animated may be waiting for code to turn it on.
  const plain = lamps.filter(({ node, anchor, light }) => node !== anchor && !hasExtras(light));
  const lit = plain.filter((lamp) => strengthOf(lamp) > 0);
  const twins = groupBy(lit, beamKeyOf).filter((group) => group.length > 1);
  twins.forEach(combine);
  const needless = new Set([...plain.filter((lamp) => strengthOf(lamp) <= 0), ...twins.flatMap((all) => all.slice(1))]);

  const allowed = maxLights ?? USUAL_LIGHTS;
  const remaining = lamps.filter((lamp) => !needless.has(lamp));
  const excess = groupBy(remaining, roomOf).flatMap((room) => weakestOf(room, allowed));
  const subjects = [...needless, ...excess].map(({ light, node }) => light.getName() || nameOf(node));
  if (subjects.length === 0) return undefined;

  for (const { node, light } of [...needless, ...(maxLights === undefined ? [] : excess)]) {
    removeIfEmpty(model, node.setExtension(LIGHTS, null));
    discardIfUnused(light);
  }
  const faults = [
    excess.length > 0 && `${counted(excess.length, 'is', 'are')} beyond ${allowed} in one place`,
    needless.size > 0 && `${counted(needless.size, 'is', 'are')} dark or the double of another`,
  ];
  return {
    kind: 'too-many-lights',
    message: `Of ${counted(lamps.length, 'light', 'lights')}, ${faults.filter(Boolean).join(', and ')}.`,
    subjects,
    saving: { lights: subjects.length },
    ...(excess.length > 0 && { needs: 'maxLights' }),
  };
}
