import { useEffect, useRef, useState } from 'preact/hooks';
import type { FolderEntry } from '../../cli/studio/protocol.ts';
import { Dialog } from '../common/dialog.tsx';
import { type DroppedFile, underOwnName } from '../common/dropped-files.ts';
import { listFolder } from './server.ts';

interface AddDialogProps {
  project: string;
  /** Gives the reason if the paths were refused. */
  onAdd(paths: string[]): Promise<string | undefined>;
  onImport(files: DroppedFile[]): void;
  onClose(): void;
}

/** Picks folders and images that are in the project already, or imports some that are not. */
export function AddDialog({ project, onAdd, onImport, onClose }: AddDialogProps) {
  const [trail, setTrail] = useState<string[]>([]);
  const [entries, setEntries] = useState<FolderEntry[]>();
  const [chosen, setChosen] = useState<string[]>([]);
  const [typed, setTyped] = useState('');
  const [error, setError] = useState<string>();
  const picker = useRef<HTMLInputElement>(null);

  useEffect(() => {
    setError(undefined);
    listFolder(trail.join('/') || '.').then(setEntries, ({ message }) => setError(message));
  }, [trail]);

  const paths = [...chosen, ...(typed.trim() ? [typed] : [])];
  const toggle = (path: string) =>
    setChosen(chosen.includes(path) ? chosen.filter((other) => other !== path) : [...chosen, path]);

  async function submit(event: Event) {
    event.preventDefault();
    const refusal = await onAdd(paths.length > 0 ? paths : [trail.join('/') || '.']);
    if (refusal) setError(refusal);
    else onClose();
  }

  return (
    <Dialog title="Add images" onClose={onClose}>
      <form onSubmit={submit}>
        <nav class="trail" aria-label="Folder">
          {[project, ...trail].map((name, depth) => (
            <button key={depth} type="button" class="quiet" onClick={() => setTrail(trail.slice(0, depth))}>
              {name}
            </button>
          ))}
        </nav>
        <ul class="entries">
          {entries?.map(({ name, path, isFolder }) => (
            <li key={path}>
              <label>
                <input type="checkbox" checked={chosen.includes(path)} onChange={() => toggle(path)} />
                <span class="clipped">{isFolder ? `${name}/` : name}</span>
              </label>
              {isFolder && (
                <button
                  type="button"
                  class="quiet"
                  aria-label={`Open ${name}`}
                  onClick={() => setTrail(path.split('/'))}
                >
                  Open
                </button>
              )}
            </li>
          ))}
          {entries?.length === 0 && <li class="faint">No folders or images here.</li>}
        </ul>
        <input
          type="text"
          aria-label="Path or glob"
          placeholder="Or a path or glob, such as art/**/*.png"
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
        {error && (
          <p class="error" role="alert">
            {error}
          </p>
        )}
        <footer>
          <button type="button" class="apart" onClick={() => picker.current?.click()}>
            Import files…
          </button>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary">
            {paths.length > 0 ? `Add ${paths.length}` : 'Add this folder'}
          </button>
        </footer>
        <input
          ref={picker}
          type="file"
          accept="image/*"
          multiple
          hidden
          onChange={({ currentTarget }) => {
            onImport(Array.from(currentTarget.files ?? [], underOwnName));
            onClose();
          }}
        />
      </form>
    </Dialog>
  );
}
