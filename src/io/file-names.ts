const startOfName = (path: string) => Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;

export const baseName = (path: string): string => path.slice(startOfName(path));

/** With its last slash; empty when there is none. */
export const folderOf = (path: string): string => path.slice(0, startOfName(path));

/** In lower case, without the dot; empty when there is none. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? '';
}
