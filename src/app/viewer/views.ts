// Saved views, in files and in the address.
import {
  type CheckedView,
  formatView,
  isView,
  type SavedFile,
  type SavedView,
  viewFromHash,
  viewToHash,
} from 'terrella/state';
import type { DroppedFile } from '../common/dropped-files.ts';
import type { Session } from './session.ts';
import { saveFile } from './ui/files.ts';

/** How long the view must rest before the address follows, in milliseconds. Browsers ration such changes. */
const REST = 400;
/** A larger file is taken for data without being read here. */
const MAX_VIEW_BYTES = 2 ** 24;

const baseName = (name: string) => name.replace(/^.*[/\\]/, '');
const addressOf = (file: SavedFile) => (typeof file === 'string' ? file : file.url);

function filesIn({ layers = [], elevation = [] }: SavedView): SavedFile[] {
  return [...layers, ...elevation].flatMap(({ sources = [] }) => sources);
}

function saveView(session: Session): Promise<CheckedView> {
  const { viewer, files } = session;
  const omit = [...viewer.layers].filter((layer) => session.isMark(layer));
  return viewer.saveView({ files: [...files.values()], omit });
}

/** A link has no room for the answers of tools, which a view's file holds in full. */
function linkTo(view: SavedView): string {
  const layers = view.layers?.filter(({ sources }) => !sources?.some((file) => addressOf(file)?.startsWith('data:')));
  return new URL(viewToHash({ ...view, layers }), location.href).href;
}

function report(session: Session, { view, warnings }: CheckedView, done: string): void {
  for (const warning of warnings) session.notify('warning', warning);
  const isWhole = filesIn(view).every(addressOf);
  session.notify('done', isWhole ? done : `${done} It names your own files, but does not hold them.`);
}

export async function downloadView(session: Session): Promise<void> {
  const saved = await saveView(session);
  saveFile('view.terrella.json', formatView(saved.view, 'json'));
  report(session, saved, 'The view is saved.');
}

export async function copyLink(session: Session): Promise<void> {
  const saved = await saveView(session);
  history.replaceState(null, '', linkTo(saved.view));
  // Only a secure page has a clipboard, and the browser may still refuse it.
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  report(session, saved, `The link is ${isCopied ? 'copied' : 'in the address bar'}.`);
}

/** Which of some files a view has no use for. With KML or a model in it, any of them may be a part of that. */
function unusedBy(view: SavedView, files: DroppedFile[]): DroppedFile[] {
  if (view.layers?.some(({ kind }) => kind === 'kml' || kind === 'model')) return [];
  const named = filesIn(view).map((file) => baseName(typeof file === 'string' ? file : (file.name ?? file.url ?? '')));
  return files.filter(({ name }) => !named.includes(baseName(name)));
}

async function holdsView({ name, data }: DroppedFile): Promise<boolean> {
  const mayBe = /\.(json|xml)$/i.test(name) && data.size <= MAX_VIEW_BYTES;
  return mayBe && isView(await data.text());
}

/** Takes whatever the user drops or chooses: data, a view, or the files that the last view lacked. */
export async function receive(session: Session, files: DroppedFile[]): Promise<void> {
  if (files.length === 0) return;
  const areViews = await Promise.all(files.map(holdsView));
  const data = files.filter((_, index) => !areViews[index]);
  for (const file of data) session.files.set(file.name, file);
  const lacking = session.unfinished?.missing.map(baseName) ?? [];
  const isAwaited = data.some(({ name }) => lacking.includes(baseName(name)));
  const view = files[areViews.indexOf(true)] ?? (isAwaited ? session.unfinished?.view : undefined);
  if (!view) return session.open(data);
  session.dismiss(...session.notices.filter(({ kind }) => kind === 'error'));
  for (const { name } of files.filter((file, index) => areViews[index] && file !== view))
    session.notify('warning', `${name}: only one saved view opens at a time, so this one was left out.`);
  const others = unusedBy(await session.restore(view), data);
  if (others.length > 0) await session.load(others);
}

/** The view in the address, if it holds one that can be read. */
export function viewInAddress(session: Session): SavedView | undefined {
  try {
    const found = viewFromHash(location.hash);
    for (const warning of found?.warnings ?? []) session.notify('warning', warning);
    return found?.view;
  } catch (error) {
    return session.fail(error);
  }
}

/** From now on the address follows the view, and the view follows an address that is pasted or edited. */
export function followAddress(session: Session): void {
  const { viewer } = session;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const write = async () => {
    if (session.opening === 0) history.replaceState(null, '', linkTo((await saveView(session)).view));
  };
  const schedule = () => {
    clearTimeout(timer);
    timer = setTimeout(() => write().catch(session.fail), REST);
  };
  for (const source of [session, viewer.camera, viewer.localCamera]) source.on('change', schedule);
  addEventListener('hashchange', () => {
    const view = viewInAddress(session);
    if (view) session.restore(view).catch(session.fail);
  });
}
