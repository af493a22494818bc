import type { Plugin } from 'rolldown';

/** A minifier leaves strings alone, so a shader's comments and indents are taken out here. */
export const trimShaders: Plugin = {
  name: 'trim-shaders',
  transform: {
    filter: { code: '/* glsl */' },
    // Whole lines of comment and indents mean as little to the code around a shader, so no parser is needed.
    handler: (code) => code.replace(/^[ \t]*\/\/.*\n|^[ \t]+/gm, ''),
  },
};
