import { TerrellaError } from '../io/errors.ts';

export const MAX_NODES = 1_000_000;
export const MAX_PARTS = 2_000_000;
const MAX_EDITED_OBJECTS = 1_000_000;
const MAX_EDITED_SCENES = 1000;
/** What a geometry costs besides its vertices, in bytes. Skins and morphs can make very many of a small file. */
export const GEOMETRY_OVERHEAD = 2048;
export const MAX_TEXTURE_SIDE = 16_384;
/** Of all a model's images together: two gigabytes as RGBA. */
export const MAX_TEXELS = 2 ** 29;

/** What compression and sharing can honestly multiply a file by. Past it, a small file is asking for huge memory. */
const GREATEST_EXPANSION = 200;
const FREE_BYTES = 64 * 2 ** 20;
const MOST_BYTES = 2 ** 31;

/** Counts what is about to be allocated for a model's geometry, against the size of its files. */
export class Allowance {
  #spent = 0;
  readonly #limit: number;

  constructor(
    readonly file: string,
    fileBytes: number,
  ) {
    this.#limit = Math.min(MOST_BYTES, FREE_BYTES + GREATEST_EXPANSION * fileBytes);
  }

  spend(bytes: number): void {
    this.#spent += bytes;
    if (this.#spent <= this.#limit) return;
    const limit = Math.floor(this.#limit / 2 ** 20);
    const message = `its geometry would unpack to over ${limit} MB, which is the limit for a file of its size.`;
    throw new TerrellaError('limit-exceeded', message, { file: this.file });
  }
}

/**
 * For the optimiser, whose library spends about 2 kB of the heap on each object, and takes longer to add a node to a
 * scene the more scenes hold that node.
 */
export function checkEditable(file: string, objects: number, scenes = 1): void {
  if (objects > MAX_EDITED_OBJECTS) throw tooMany(file, MAX_EDITED_OBJECTS, 'nodes, meshes and other objects');
  if (scenes > MAX_EDITED_SCENES) throw tooMany(file, MAX_EDITED_SCENES, 'scenes');
}

export function tooMany(file: string, limit: number, things: string): TerrellaError {
  return new TerrellaError('limit-exceeded', `it has over ${limit} ${things}, which is the limit.`, { file });
}
