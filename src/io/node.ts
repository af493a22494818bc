// Node's modules are fetched at run time, so that bundlers see no import of them.

export const inNode: boolean = typeof globalThis.process?.getBuiltinModule === 'function';

export const nodeFs = (): typeof import('node:fs') => globalThis.process.getBuiltinModule('node:fs');
export const nodePath = (): typeof import('node:path') => globalThis.process.getBuiltinModule('node:path');
export const nodeUrl = (): typeof import('node:url') => globalThis.process.getBuiltinModule('node:url');
export const nodeZlib = (): typeof import('node:zlib') => globalThis.process.getBuiltinModule('node:zlib');

/** Resolving a name anew for each of thousands of images would be wasted work. */
const packages = new Map<string, unknown>();

export function requirePackage<Package>(name: string): Package {
  if (!packages.has(name))
    packages.set(name, globalThis.process.getBuiltinModule('node:module').createRequire(import.meta.url)(name));
  return packages.get(name) as Package;
}
