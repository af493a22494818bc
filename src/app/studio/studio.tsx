import { useEffect, useState } from 'preact/hooks';
import type { AtlasView, Edit, StudioState } from '../../cli/studio/protocol.ts';
import { type DroppedFile, useDroppedFiles } from '../common/dropped-files.ts';
import { useShortcuts } from '../common/shortcuts.ts';
import { matcher } from '../common/text.ts';
import { AddDialog } from './add-dialog.tsx';
import { Inspector } from './inspector.tsx';
import { importImage, type Send, saveEdit, useStudioState } from './server.ts';
import { Sources } from './sources.tsx';
import { SpriteList } from './sprite-list.tsx';
import { Stage } from './stage.tsx';

const reasonOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

function AtlasList(props: {
  atlases: AtlasView[];
  current?: AtlasView;
  onPick(index: number): void;
  onCreate(): void;
}) {
  return (
    <nav aria-label="Atlases">
      <header>
        <h2>Atlases</h2>
        <button type="button" class="quiet" title="New atlas (N)" aria-keyshortcuts="n" onClick={props.onCreate}>
          New
        </button>
      </header>
      <div class="rows">
        {props.atlases.map((atlas, index) => (
          <button
            key={atlas.definition.name}
            type="button"
            aria-current={atlas === props.current}
            onClick={() => props.onPick(index)}
          >
            <span class="clipped">{atlas.definition.name}</span>
            {atlas.error ? <span class="error">failed</span> : <span class="faint">{atlas.build?.report.sprites}</span>}
          </button>
        ))}
      </div>
    </nav>
  );
}

function Invitation({ text, action, onClick }: { text: string; action: string; onClick(): void }) {
  return (
    <div class="invitation">
      <p>{text}</p>
      <button type="button" class="primary" onClick={onClick}>
        {action}
      </button>
    </div>
  );
}

function Project({ state, connected }: { state: StudioState; connected: boolean }) {
  // By position, so that the choice outlasts a change of name.
  const [index, setIndex] = useState(0);
  // Boxed, so that a repeated refusal renders again, which puts back the control that was refused.
  const [{ notice }, setNoticeBox] = useState<{ notice?: string }>({});
  const setNotice = (notice?: string) => setNoticeBox({ notice });
  const [activity, setActivity] = useState<string>();
  const [adding, setAdding] = useState(false);
  const [query, setQuery] = useState('');
  const [selectedName, select] = useState<string>();
  const [scale, setScale] = useState<number>();

  const position = Math.min(index, state.atlases.length - 1);
  const atlas = state.atlases.at(position);
  const name = atlas?.definition.name ?? '';
  const build = atlas?.build;
  const variant = build?.variants.find((candidate) => candidate.scale === scale) ?? build?.variants[0];
  const isMatch = matcher(query);
  const matches = variant?.sprites.filter((sprite) => isMatch(sprite.name)) ?? [];
  const selected = variant?.sprites.find((sprite) => sprite.name === selectedName);

  function pick(next: number) {
    setIndex(next);
    setQuery('');
    select(undefined);
  }

  const attempt = (edit: Edit) => saveEdit(edit).then(() => undefined, reasonOf);
  const send: Send = async (edit) => {
    const refusal = await attempt(edit);
    setNotice(refusal);
    return refusal === undefined;
  };

  async function create(): Promise<string> {
    const { atlases } = await saveEdit({ action: 'create' });
    pick(atlases.length - 1);
    return atlases[atlases.length - 1].definition.name;
  }

  async function importFiles(files: DroppedFile[]) {
    const target = name || (await create());
    const refusals: string[] = [];
    for (const [done, { name, data }] of files.entries()) {
      setActivity(`Importing ${done + 1} of ${files.length}`);
      await importImage(target, name, data).catch((error) => refusals.push(reasonOf(error)));
    }
    setActivity(undefined);
    setNotice(refusals.join('\n') || undefined);
  }

  function leaveOut() {
    if (!selected) return;
    const isInput = atlas?.definition.inputs.includes(selected.file);
    const change = isInput
      ? ({ action: 'remove', list: 'inputs' } as const)
      : ({ action: 'add', list: 'exclude' } as const);
    void send({ ...change, atlas: name, paths: [selected.file] });
  }

  const tell = (error: unknown) => setNotice(reasonOf(error));
  const onCreate = () => void create().catch(tell);
  const onAdd = () => setAdding(atlas !== undefined);
  const hovering = useDroppedFiles((files) => files.then(importFiles).catch(tell));
  useShortcuts({ n: onCreate, a: onAdd });
  useEffect(() => {
    document.title = `${state.project} – Atlas studio`;
  }, [state.project]);

  const fault = connected ? (state.error ?? atlas?.error) : 'The studio has stopped. Start it again to go on.';
  return (
    <div class={hovering ? 'studio dropping' : 'studio'}>
      <aside class="sidebar" aria-label="Project">
        <header title={`Saved in ${state.file}`}>
          <h1 class="clipped">{state.project}</h1>
          <output class="faint">{activity ?? (state.building ? 'Building…' : '')}</output>
        </header>
        <AtlasList atlases={state.atlases} current={atlas} onPick={pick} onCreate={onCreate} />
        {atlas && <Sources {...{ atlas, send, onAdd }} />}
        {variant && (
          <SpriteList
            sprites={matches}
            total={variant.sprites.length}
            {...{ query, selected }}
            onQuery={setQuery}
            onSelect={select}
            onRemove={leaveOut}
          />
        )}
      </aside>
      <main aria-busy={state.building}>
        {fault && (
          <p class="banner error" role="alert">
            {fault}
          </p>
        )}
        {build && build.report.warnings.length > 0 && <p class="banner caution">{build.report.warnings.join('\n')}</p>}
        {build && variant && (
          <Stage
            key={position}
            {...{ build, variant, selected }}
            matches={query.trim() ? matches : undefined}
            onScale={setScale}
            onSelect={select}
            onRemove={leaveOut}
          />
        )}
        {!atlas && (
          <Invitation
            text="An atlas packs many images into a few textures. Drop some here, or start with an empty one."
            action="New atlas"
            onClick={onCreate}
          />
        )}
        {atlas?.definition.inputs.length === 0 && (
          <Invitation
            text="Drop images or folders here, or choose some from the project."
            action="Add images…"
            onClick={onAdd}
          />
        )}
        {notice && (
          <div class="notice" role="alert">
            <p>{notice}</p>
            <button type="button" class="quiet" onClick={() => setNotice(undefined)}>
              Dismiss
            </button>
          </div>
        )}
      </main>
      {atlas && <Inspector key={position} {...{ atlas, send }} settings={state.settings} />}
      {adding && (
        <AddDialog
          project={state.project}
          onAdd={(paths) => attempt({ action: 'add', atlas: name, list: 'inputs', paths })}
          onImport={(files) => importFiles(files).catch(tell)}
          onClose={() => setAdding(false)}
        />
      )}
    </div>
  );
}

export function Studio() {
  const { state, connected } = useStudioState();
  return state ? <Project {...{ state, connected }} /> : null;
}
