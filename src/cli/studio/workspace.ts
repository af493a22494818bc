import { basename, join } from 'node:path';
import { messageOf } from '../../io/errors.ts';
import { prepareAtlas } from '../../pipeline/atlas/build-atlas.ts';
import { resolveSettings } from '../../pipeline/atlas/definition.ts';
import { watchedPaths } from '../../pipeline/atlas/find-sources.ts';
import { OutputFolder, writeOutputs } from '../../pipeline/atlas/output-folder.ts';
import { statIfThere } from '../../pipeline/atlas/paths.ts';
import { checkAtlases, formatProject, type ProjectAtlas, readProject } from '../../pipeline/atlas/project.ts';
import { SETTINGS } from '../../pipeline/atlas/settings.ts';
import { Rebuilder } from '../../pipeline/atlas/watch.ts';
import { writeFilesAtomically } from '../../pipeline/write-file.ts';
import { reportWarning } from '../report.ts';
import { applyEdit, findAtlas } from './edits.ts';
import { importImage } from './import-image.ts';
import { type Preview, previewOf } from './previews.ts';
import { confine } from './project-folder.ts';
import type { Edit, StudioState } from './protocol.ts';

function settingsInForce(atlas: ProjectAtlas) {
  try {
    return resolveSettings(atlas);
  } catch {
    // The build says which settings contradict each other.
    return atlas;
  }
}

/**
 * A project that is kept built. The file is the only truth: each edit reads it afresh, so an editor or a change of
 * branch can alter it while the studio runs.
 */
export class Workspace {
  /** With links resolved. */
  readonly root: string;
  readonly listeners = new Set<(state: StudioState) => void>();
  readonly #file: string;
  readonly #rebuilder: Rebuilder;
  readonly #outcomes = new Map<string, { preview?: Preview; error?: string }>();
  /** Atlases that were deleted, renamed or moved, and whose files are still to be removed. */
  readonly #retired: ProjectAtlas[] = [];
  #atlases: ProjectAtlas[] = [];
  #error: string | undefined;
  #building = false;
  #edits: Promise<unknown> = Promise.resolve();

  constructor(root: string, fileName: string) {
    this.root = root;
    this.#file = join(root, fileName);
    this.#atlases = this.#read(reportWarning);
    this.#rebuilder = new Rebuilder({
      paths: () => [this.#file, ...this.#reload().flatMap((atlas) => watchedPaths(atlas, root))],
      build: () => this.#buildAll(),
      onError: (error) => reportWarning(messageOf(error)),
    });
  }

  get state(): StudioState {
    return {
      project: basename(this.root),
      file: basename(this.#file),
      error: this.#error,
      building: this.#building,
      settings: SETTINGS,
      atlases: this.#atlases.map((definition) => {
        const { preview, error } = this.#outcomes.get(definition.name) ?? {};
        return { definition, resolved: settingsInForce(definition), build: preview?.view, error };
      }),
    };
  }

  rebuild(): void {
    void this.#rebuilder.rebuild();
  }

  picture(url: string) {
    return [...this.#outcomes.values()].flatMap(({ preview }) => preview?.pictures.get(url) ?? [])[0]?.();
  }

  /** Saves the edit, and gives the state that follows from it. The build comes after. */
  edit(edit: Edit): Promise<StudioState> {
    return this.#inTurn(() => this.#save(edit));
  }

  import(atlas: string, name: string, bytes: Buffer): Promise<void> {
    return this.#inTurn(async () => {
      const target = findAtlas(this.#read(), atlas);
      const folder = await importImage(this.root, target, name, bytes);
      if (!target.inputs.includes(folder)) await this.#save({ action: 'add', atlas, list: 'inputs', paths: [folder] });
    });
  }

  #inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.#edits.then(change);
    this.#edits = result.catch(() => {});
    return result;
  }

  #read(warn?: (message: string) => void): ProjectAtlas[] {
    return statIfThere(this.#file) ? readProject(this.#file, warn) : [];
  }

  #reload(): ProjectAtlas[] {
    try {
      this.#atlases = this.#read();
      this.#error = undefined;
    } catch (error) {
      this.#error = messageOf(error);
    }
    return this.#atlases;
  }

  #publish(): void {
    const { state } = this;
    for (const listener of this.listeners) listener(state);
  }

  async #save(edit: Edit): Promise<StudioState> {
    const before = this.#read();
    const after = checkAtlases(applyEdit(before, edit, this.root));
    await writeFilesAtomically([[this.#file, formatProject(after)]]);
    const remains = (old: ProjectAtlas) => after.some(({ name, output }) => name === old.name && output === old.output);
    this.#retired.push(...before.filter((atlas) => !remains(atlas)));
    this.#atlases = after;
    this.#building = true;
    this.#publish();
    this.rebuild();
    return this.state;
  }

  async #buildAll(): Promise<void> {
    this.#building = true;
    this.#publish();
    for (const { name, output } of this.#retired.splice(0)) {
      this.#outcomes.delete(name);
      try {
        await new OutputFolder(confine(this.root, output), name).removeEarlierFiles();
      } catch (error) {
        reportWarning(`The old files of ${name} are still there: ${messageOf(error)}`);
      }
    }
    for (const atlas of this.#error ? [] : this.#atlases) await this.#build(atlas);
    this.#building = false;
    this.#publish();
  }

  async #build(atlas: ProjectAtlas): Promise<void> {
    const { name, inputs, output } = atlas;
    if (inputs.length === 0) return void this.#outcomes.delete(name);
    try {
      confine(this.root, output);
      const prepared = await prepareAtlas(atlas, this.root);
      await writeOutputs([prepared]);
      this.#outcomes.set(name, { preview: previewOf(prepared, this.root) });
    } catch (error) {
      this.#outcomes.set(name, { ...this.#outcomes.get(name), error: messageOf(error) });
    }
  }
}
