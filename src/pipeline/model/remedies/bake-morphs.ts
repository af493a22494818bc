import { type Animation, type AnimationChannel, type Document, type Mesh, Node } from '@gltf-transform/core';
import { sumOf } from '../../collections.ts';
import {
  asFloats,
  type Column,
  columnOf,
  createAccessor,
  type Geometry,
  geometryOf,
  hasShape,
  normalizeDirections,
  setGeometry,
} from '../geometry.ts';
import { counted } from '../report.ts';
import { discardIfUnused } from '../sweep.ts';
import { type Diagnosis, nameOf, usersOf, type WorkingModel } from '../working-model.ts';

/** The keyframes of one node's weights: a row for each value, and with cubic splines one for each tangent. */
interface Track {
  animation: Animation;
  channel: AnimationChannel;
  values: ArrayLike<number>;
  isCubic: boolean;
}

export const nodesShowing = (mesh: Mesh): Node[] => usersOf(mesh).filter((user) => user instanceof Node);

export function listMorphedMeshes(document: Document): Mesh[] {
  return document
    .getRoot()
    .listMeshes()
    .filter((mesh) => {
      const primitives = mesh.listPrimitives();
      const count = primitives[0]?.listTargets().length;
      const isSound = primitives.every((each) => hasShape(each) && each.listTargets().length === count);
      return count > 0 && isSound && nodesShowing(mesh).length > 0;
    });
}

function listTracks(document: Document): Track[] {
  return document
    .getRoot()
    .listAnimations()
    .flatMap((animation) =>
      animation.listChannels().flatMap((channel) => {
        const output = channel.getSampler()?.getOutput();
        if (!output || channel.getTargetPath() !== 'weights') return [];
        const isCubic = channel.getSampler()?.getInterpolation() === 'CUBICSPLINE';
        return { animation, channel, isCubic, values: asFloats(columnOf(output)).values };
      }),
    );
}

/** For each target, the weight that it always has. A target that moves nothing might as well have none. */
function constantWeights(mesh: Mesh, tracks: Track[]): (number | undefined)[] {
  const primitives = mesh.listPrimitives();
  const count = primitives[0].listTargets().length;
  return Array.from({ length: count }, (_, target) => {
    const deltas = primitives.flatMap((primitive) => primitive.listTargets()[target].listAttributes());
    if (deltas.every((accessor) => accessor.getArray()?.every((value: number) => value === 0))) return 0;

    const atRest = nodesShowing(mesh).map((node) => node.getWeights()[target] ?? mesh.getWeights()[target] ?? 0);
    const [weight] = atRest;
    const holds = ({ values, isCubic }: Track) => {
      for (let row = 0; row * count < values.length; row++) {
        const expected = isCubic && row % 3 !== 1 ? 0 : weight;
        if (Math.abs(values[row * count + target] - expected) > 1e-6) return false;
      }
      return true;
    };
    return atRest.every((other) => other === weight) && tracks.every(holds) ? weight : undefined;
  });
}

function bakeInto({ attributes, targets }: Geometry, weights: (number | undefined)[]): void {
  for (const [name, stored] of attributes) {
    const terms = targets.flatMap((target, index) => {
      const [deltas, weight] = [target.attributes.get(name), weights[index]];
      return deltas && weight ? { deltas: asFloats(deltas), weight } : [];
    });
    if (terms.length === 0) continue;
    const column = asFloats(stored);
    attributes.set(name, column);
    for (const { deltas, weight } of terms) {
      const { values, size } = deltas;
      for (let at = 0; at < values.length; at++) {
        column.values[Math.floor(at / size) * column.size + (at % size)] += weight * values[at];
      }
    }
    if (name !== 'NORMAL' && name !== 'TANGENT') continue;
    // Directions are normalised after morphing. Scaling the other targets' deltas alike keeps what they come to.
    const lengths = lengthsOf(column);
    normalizeDirections(column);
    for (const target of targets) shorten(target.attributes, name, lengths);
  }
}

function lengthsOf({ values, size }: Column): Float32Array {
  const lengthAt = (at: number) => Math.hypot(values[at], values[at + 1], values[at + 2]);
  return new Float32Array(values.length / size).map((_, vertex) => lengthAt(vertex * size) || 1);
}

function shorten(attributes: Geometry['attributes'], name: string, lengths: Float32Array): void {
  const stored = attributes.get(name);
  if (!stored) return;
  const deltas = asFloats(stored);
  for (let at = 0; at < deltas.values.length; at++) deltas.values[at] /= lengths[Math.floor(at / deltas.size)];
  attributes.set(name, deltas);
}

const endOf = (channel: AnimationChannel) => channel.getSampler()?.getInput()?.getMax([])[0] ?? 0;

/** Leaves in a track the weights of the targets that stay. */
function narrowTrack(document: Document, { animation, channel, values }: Track, stays: boolean[]): void {
  const sampler = channel.getSampler();
  const input = sampler?.getInput();
  if (!sampler || !input) return;
  const narrowed = document.createAnimationSampler().setInput(input);
  if (stays.includes(true)) {
    const kept = Float32Array.from(values).filter((_, at) => stays[at % stays.length]);
    narrowed.setOutput(createAccessor(document, { values: kept, size: 1, normalized: false }));
    animation.addSampler(narrowed.setInterpolation(sampler.getInterpolation()));
    channel.setSampler(narrowed);
  } else if (animation.listChannels().some((other) => other !== channel && endOf(other) >= endOf(channel))) {
    narrowed.dispose();
    channel.dispose();
  } else {
    // Without this track the animation would end sooner, or not exist. It goes on to hold an empty node still.
    const still = { values: new Float32Array(3 * input.getCount()), size: 3, normalized: false };
    const timekeeper = document.createNode();
    channel.getTargetNode()?.addChild(timekeeper);
    animation.addSampler(narrowed.setOutput(createAccessor(document, still)));
    channel.setSampler(narrowed).setTargetNode(timekeeper).setTargetPath('translation');
  }
  if (!animation.listChannels().some((other) => other.getSampler() === sampler)) animation.removeSampler(sampler);
  discardIfUnused(sampler);
}

/** Gives the number of targets that were baked. */
function bakeMesh(document: Document, mesh: Mesh, allTracks: Track[]): number {
  const nodes = nodesShowing(mesh);
  const tracks = allTracks.filter(
    ({ channel }) => !channel.isDisposed() && channel.getTargetNode()?.getMesh() === mesh,
  );
  const weights = constantWeights(mesh, tracks);
  const stays = weights.map((weight) => weight === undefined);
  if (!stays.includes(false)) return 0;

  const staying = <Item>(items: Item[]) => items.filter((_, target) => stays[target]);
  for (const primitive of mesh.listPrimitives()) {
    const geometry = geometryOf(primitive);
    bakeInto(geometry, weights);
    setGeometry(document, primitive, { ...geometry, targets: staying(geometry.targets) });
  }
  for (const holder of [mesh, ...nodes]) holder.setWeights(staying(holder.getWeights()));
  for (const track of tracks) narrowTrack(document, track, stays);
  // The writer lists the names anew, from the targets.
  const { targetNames: _, ...extras } = mesh.getExtras();
  mesh.setExtras(extras);
  return stays.length - staying(stays).length;
}

export function bakeUnchangingMorphs({ document, options }: WorkingModel): Diagnosis | undefined {
  if (options.keepMorphs) return undefined;
  const tracks = listTracks(document);
  const baked = listMorphedMeshes(document)
    .map((mesh) => ({ mesh, targets: bakeMesh(document, mesh, tracks) }))
    .filter(({ targets }) => targets > 0);
  if (baked.length === 0) return undefined;
  const count = sumOf(baked, ({ targets }) => targets);
  return {
    kind: 'unchanging-morphs',
    message: `${counted(count, 'morph target never changes', 'morph targets never change')} in any animation.`,
    subjects: baked.map(({ mesh }) => nameOf(mesh)),
  };
}
