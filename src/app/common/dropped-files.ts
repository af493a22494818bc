import { useEffect, useRef, useState } from 'preact/hooks';

export interface DroppedFile {
  /** Its path under whatever was dropped, the dropped folder's name included, so that sidecars find their own. */
  name: string;
  data: File;
}

export const underOwnName = (data: File): DroppedFile => ({ name: data.name, data });

async function filesUnder(entry: FileSystemEntry): Promise<DroppedFile[]> {
  if (entry.isFile) {
    const data = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ name: entry.fullPath.replace(/^\//, ''), data }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: DroppedFile[] = [];
  // A folder is read a hundred entries at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    const shown = batch.filter(({ name }) => !name.startsWith('.'));
    files.push(...(await Promise.all(shown.map(filesUnder))).flat());
  }
}

/** The items are gone once the event has been handled, so all are taken before anything is awaited. */
async function filesIn({ items }: DataTransfer): Promise<DroppedFile[]> {
  const found = Array.from(items, (item) => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) return filesUnder(entry);
    const file = item.getAsFile();
    return file ? [underOwnName(file)] : [];
  });
  return (await Promise.all(found)).flat();
}

/** Takes files and folders dropped anywhere on the page, and says whether some are being held over it. */
export function useDroppedFiles(onDrop: (files: Promise<DroppedFile[]>) => void): boolean {
  const [hovering, setHovering] = useState(false);
  const latest = useRef(onDrop);
  latest.current = onDrop;
  useEffect(() => {
    const stop = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop', handle: (transfer: DataTransfer) => void) => {
      const onEvent = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files') || (type === 'dragleave' && event.relatedTarget)) return;
        event.preventDefault();
        handle(event.dataTransfer);
      };
      addEventListener(type, onEvent, { signal: stop.signal });
    };
    listen('dragover', () => setHovering(true));
    listen('dragleave', () => setHovering(false));
    listen('drop', (transfer) => {
      setHovering(false);
      latest.current(filesIn(transfer));
    });
    return () => stop.abort();
  }, []);
  return hovering;
}
