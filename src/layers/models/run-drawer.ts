import type { Device, DrawState } from '../../gpu/device.ts';
import type { ImageTexture } from '../../gpu/image-texture.ts';
import type { Mesh } from '../../gpu/mesh.ts';
import { Program, type Uniforms } from '../../gpu/program.ts';
import type { RenderTarget } from '../../gpu/render-target.ts';
import { Sampler, type Sampling } from '../../gpu/sampler.ts';
import { isColorSlot } from '../../model/material.ts';
import type { Run } from './draw-list.ts';
import { type Finish, type Look, TEXTURE_SLOTS } from './look.ts';
import { definesFor, MODEL_FRAGMENT, MODEL_VERTEX } from './model-shaders.ts';
import type { Resident, Residents } from './residents.ts';

/** What a look is drawn with on one device. */
interface Kit {
  program: Program;
  mesh: Mesh;
  maps: { uniform: string; texture: ImageTexture; sampler: Sampler }[];
  mappings: Float32Array;
  target: RenderTarget | undefined;
  residents: Resident[];
}

const FEED_SAMPLING: Sampling = { wrapS: 'clamp', wrapT: 'clamp', nearest: false, mipmaps: true };

/** Turns runs into draw calls, and changes no more state than it has to. */
export class RunDrawer {
  readonly #programs = new Map<string, Program>();
  readonly #samplers = new Map<string, Sampler>();
  #kits = new WeakMap<Look, Kit>();
  #isShaded = true;

  constructor(
    readonly device: Device,
    readonly residents: Residents,
  ) {}

  set isShaded(isShaded: boolean) {
    if (isShaded !== this.#isShaded) this.forgetKits();
    this.#isShaded = isShaded;
  }

  /** They may hold what has been freed. */
  forgetKits(): void {
    this.#kits = new WeakMap();
  }

  kitOf({ batch, model }: Run): Kit {
    const known = this.#kits.get(batch.look);
    if (known) return known;
    const { residents } = this;
    const { textures, feed } = batch.look.finish;
    const defines = definesFor(batch.look, this.#isShaded);
    const program =
      this.#programs.get(defines) ?? new Program(this.device, defines + MODEL_VERTEX, defines + MODEL_FRAGMENT);
    this.#programs.set(defines, program);

    const mappings = new Float32Array(TEXTURE_SLOTS.length * 8);
    const maps = TEXTURE_SLOTS.flatMap((slot, index) => {
      const use = textures[slot];
      const isColor = isColorSlot(slot);
      if (!use || !(isColor || defines.includes('LIT'))) return [];
      const [a, b, c, d, e, f] = use.transform ?? [1, 0, 0, 1, 0, 0];
      mappings.set([a, c, e, use.uvSet, b, d, f], index * 8);
      return {
        uniform: `u_${slot}`,
        texture: residents.texture(model, use.image, isColor),
        sampler: this.#samplerFor(use),
      };
    });
    const mesh = residents.mesh(model, batch.look.geometry);
    const target = feed && residents.target(model, feed);
    const held = [mesh, ...maps.map(({ texture }) => texture), ...(target ? [target] : [])];
    const kit = { program, mesh, maps, mappings, target, residents: held };
    this.#kits.set(batch.look, kit);
    return kit;
  }

  /** Leaves out the runs that need anything `withheld`. */
  draw(runs: readonly Run[], uniforms: Uniforms, isBlended: boolean, withheld: ReadonlySet<Resident>): void {
    const { device } = this;
    let program: Program | undefined;
    let finish: Finish | undefined;
    const drawWith = (state: DrawState, { mesh }: Kit, { batch, instances }: Run) => {
      device.setState(state);
      mesh.draw(batch.level, instances.length);
    };

    for (const run of runs) {
      const kit = this.kitOf(run);
      if (withheld.size > 0 && kit.residents.some((resident) => withheld.has(resident))) continue;
      if (kit.program !== program) {
        if (!kit.program.use()) return;
        program = kit.program;
        finish = undefined;
        for (const name in uniforms) program.set(name, uniforms[name]);
      }
      if (run.batch.look.finish !== finish) {
        finish = run.batch.look.finish;
        this.#bindMaps(kit);
      }
      program.set('u_first', run.first);
      const blend = isBlended ? (finish.alphaMode === 'blend' ? 'over' : 'solid') : undefined;
      const front = run.batch.isMirrored ? 'clockwise' : 'counterclockwise';
      // Seen from outside, the far side of a thing is its back faces, so they are blended first.
      const isInTwo = finish.doubleSided && blend === 'over' && run.batch.look.geometry.mode === 'triangles';
      if (isInTwo) drawWith({ blend, front, shows: 'back' }, kit, run);
      drawWith({ blend, front, shows: finish.doubleSided && !isInTwo ? 'both' : 'front' }, kit, run);
    }
  }

  #bindMaps({ program, maps, mappings, target }: Kit): void {
    if (target)
      program.set('u_baseColor', { texture: target.handle.color, sampler: this.#samplerFor(FEED_SAMPLING).handle });
    if (maps.length > 0) program.set('u_mappings', mappings);
    for (const { uniform, texture, sampler } of maps)
      program.set(uniform, { texture: texture.handle, sampler: sampler.handle });
  }

  #samplerFor({ wrapS, wrapT, nearest, mipmaps }: Sampling): Sampler {
    const key = [wrapS, wrapT, nearest, mipmaps].join();
    const sampler = this.#samplers.get(key) ?? new Sampler(this.device, { wrapS, wrapT, nearest, mipmaps });
    this.#samplers.set(key, sampler);
    return sampler;
  }
}
