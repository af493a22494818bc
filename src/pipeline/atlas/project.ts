import { isUtf8 } from 'node:buffer';
import { dirname, resolve } from 'node:path';
import { parseJsonObject } from '../../atlas/json.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { isObject, type JsonObject } from '../../io/json.ts';
import { utf16FormOf } from '../../io/text.ts';
import { type PreparedAtlas, prepareAtlas } from './build-atlas.ts';
import { checkDefinition, DEFINITION_KEYS } from './definition.ts';
import type { AtlasDefinition, BuildOptions } from './options.ts';
import { writeOutputs } from './output-folder.ts';
import { readBytes, shownPath } from './paths.ts';
import type { AtlasReport } from './report.ts';

export const PROJECT_FILE = 'atlases.terrella.json';

/** A change to any default changes what old projects build, so it needs a new version too. */
const VERSION = 1;

export type ProjectAtlas = AtlasDefinition & { name: string };

/** Whether the files of `b` could have the names of those of `a`, on a system that ignores case. */
function couldCollide(a: ProjectAtlas, b: ProjectAtlas): boolean {
  const [first, second] = [a, b].map(({ name }) => name.normalize().toLowerCase());
  return first === second || (resolve(a.output) === resolve(b.output) && second.replace(/-\d+$/, '') === first);
}

/** Holds the atlases of a project to their type, and to each other. */
export function checkAtlases(values: unknown[]): ProjectAtlas[] {
  const atlases = values.map((value, index) => {
    try {
      checkDefinition(value);
      return { ...value, name: value.name ?? 'atlas', output: value.output.replaceAll('\\', '/') };
    } catch (cause) {
      const which = isObject(value) && typeof value.name === 'string' ? JSON.stringify(value.name) : index + 1;
      throw new TerrellaError('invalid-argument', `atlas ${which}: ${messageOf(cause)}`, { cause });
    }
  });
  for (const a of atlases) {
    const b = atlases.find((other) => other !== a && couldCollide(a, other));
    if (b) throw new TerrellaError('invalid-argument', `The names "${a.name}" and "${b.name}" clash. Rename one.`);
  }
  return atlases;
}

export function readProject(path: string, warn?: (message: string) => void): ProjectAtlas[] {
  const [file, bytes] = [shownPath(path), readBytes(path)];
  const { version, atlases, ...rest } = parseJsonObject(bytes, file);
  if (!utf16FormOf(bytes) && !isUtf8(bytes))
    warn?.(`${file}: it is not Unicode, and is read as windows-1252. If its letters come out wrong, save it as UTF-8.`);
  if (typeof version === 'number' && version > VERSION) {
    const message = `this project is of version ${version}, and this Terrella reads up to ${VERSION}. Update Terrella.`;
    throw new TerrellaError('unsupported', message, { file });
  }
  try {
    if (version !== VERSION || !Array.isArray(atlases)) {
      throw new Error(`not an atlas project, which has "version": ${VERSION} and a list of "atlases".`);
    }
    for (const key of Object.keys(rest)) throw new Error(`"${key}" means nothing here. Settings go inside an atlas.`);
    return checkAtlases(atlases);
  } catch (cause) {
    throw new TerrellaError('invalid-data', messageOf(cause), { file, cause });
  }
}

/** One value a line, in a fixed order, and only what was chosen: a change of one setting is a diff of one line. */
export function formatProject(atlases: ProjectAtlas[]): string {
  const inOrder = (atlas: JsonObject) => Object.fromEntries(DEFINITION_KEYS.map((key) => [key, atlas[key]]));
  const entries = atlases.map((atlas) =>
    inOrder({ ...atlas, exclude: atlas.exclude?.length ? atlas.exclude : undefined }),
  );
  return `${JSON.stringify({ version: VERSION, atlases: entries }, null, 2)}\n`;
}

/** Builds every atlas of a project file that has inputs. If one fails, the earlier output of all stays as it was. */
export async function buildProject(file: string, options?: BuildOptions): Promise<AtlasReport[]> {
  const path = resolve(file);
  const prepared: PreparedAtlas[] = [];
  const warnings: string[] = [];
  const atlases = readProject(path, (message) => warnings.push(message));
  for (const atlas of atlases.filter(({ inputs }) => inputs.length > 0)) {
    try {
      prepared.push(await prepareAtlas(atlas, dirname(path), options));
    } catch (cause) {
      if (!(cause instanceof TerrellaError) || cause.file !== undefined) throw cause;
      // Settings that contradict each other are a fault of the file here, not of the caller.
      const code = cause.code === 'invalid-argument' ? 'invalid-data' : cause.code;
      throw new TerrellaError(code, `atlas "${atlas.name}": ${cause.message}`, { file: shownPath(path), cause });
    }
  }
  await writeOutputs(prepared);
  prepared[0]?.report.warnings.unshift(...warnings);
  return prepared.map(({ report }) => report);
}
