import { requirePackage } from '../io/node.ts';

/** Loaded at the first need, which a build with nothing changed never has. An import would also parse it for its names. */
export const imageCodecs = (): typeof import('@napi-rs/image') => requirePackage('@napi-rs/image');
