import { type DroppedFile, underOwnName } from '../../common/dropped-files.ts';

/** Asks the user for files. Gives none if they cancel. */
export function chooseFiles(): Promise<DroppedFile[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  return new Promise((resolve) => {
    for (const type of ['change', 'cancel'])
      input.addEventListener(type, () => resolve(Array.from(input.files ?? [], underOwnName)));
    input.click();
  });
}

/** Some browsers read the address well after the click. In milliseconds. */
const ADDRESS_LIFETIME = 60_000;

export function saveFile(name: string, data: BlobPart): void {
  const href = URL.createObjectURL(new Blob([data]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), ADDRESS_LIFETIME);
}

export function pngOf(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error('The picture is too large for this browser.')))),
  );
}
