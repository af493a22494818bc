// Runs before a page, and makes its WebGL2 the least that the standard allows: no extensions, and the lowest limits.
// Going past a limit is logged as the GL error that such a device would give, which fails the test.

const LIMITS = {
  MAX_TEXTURE_SIZE: 2048,
  MAX_CUBE_MAP_TEXTURE_SIZE: 2048,
  MAX_RENDERBUFFER_SIZE: 2048,
  MAX_3D_TEXTURE_SIZE: 256,
  MAX_ARRAY_TEXTURE_LAYERS: 256,
  MAX_SAMPLES: 4,
  MAX_DRAW_BUFFERS: 4,
  MAX_COLOR_ATTACHMENTS: 4,
  MAX_VERTEX_ATTRIBS: 16,
  MAX_TEXTURE_IMAGE_UNITS: 16,
  MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16,
  MAX_COMBINED_TEXTURE_IMAGE_UNITS: 32,
  MAX_VERTEX_UNIFORM_VECTORS: 256,
  MAX_FRAGMENT_UNIFORM_VECTORS: 224,
  MAX_VARYING_VECTORS: 15,
  MAX_VARYING_COMPONENTS: 60,
  MAX_VERTEX_UNIFORM_COMPONENTS: 1024,
  MAX_FRAGMENT_UNIFORM_COMPONENTS: 896,
  MAX_UNIFORM_BLOCK_SIZE: 16384,
  MAX_UNIFORM_BUFFER_BINDINGS: 24,
  MAX_ELEMENT_INDEX: 2 ** 24 - 1,
};

/** With any qualifiers before it. A function's parameter does not end in a semicolon. */
const INPUT = /\bin\s+(?:\w+p\s+)?(\w+)\s+\w+(?:\[(\d+)\])?;/g;

const GL = WebGL2RenderingContext.prototype;
const limitOf = new Map(Object.entries(LIMITS).map(([name, limit]) => [GL[name], limit]));

/** Tests lose contexts with this one. Clear it before a viewer is made, and that has none at all. */
const keptExtensions = new Set(['WEBGL_lose_context']);

function replace(name, call) {
  const original = GL[name];
  GL[name] = function (...args) {
    return call(original.apply(this, args), args, this);
  };
}

function check(name, ...values) {
  const most = Math.max(...values.filter((value) => typeof value === 'number'));
  if (most > LIMITS[name]) console.error(`GL_INVALID_VALUE: ${most} is past the least ${name}, ${LIMITS[name]}.`);
}

function checkVolume(target, width, height, depth) {
  if (target === GL.TEXTURE_3D) return check('MAX_3D_TEXTURE_SIZE', width, height, depth);
  check('MAX_TEXTURE_SIZE', width, height);
  check('MAX_ARRAY_TEXTURE_LAYERS', depth);
}

/** Rows are counted as if nothing were packed, which is the worst that a driver may do. */
function checkProgram(gl, program) {
  const uniforms = Array.from({ length: gl.getProgramParameter(program, GL.ACTIVE_UNIFORMS) }, (_, index) =>
    gl.getActiveUniform(program, index),
  );
  for (const shader of gl.getAttachedShaders(program) ?? []) {
    const source = gl.getShaderSource(shader) ?? '';
    const rowsOf = (type) => Number(/^mat(\d)/.exec(type)?.[1] ?? 1);
    let [vectors, samplers] = [0, 0];
    for (const { name, size } of uniforms.filter(Boolean)) {
      const type = new RegExp(`uniform\\s+(?:\\w+p\\s+)?(\\w+)\\s[^;{]*\\b${/\w+/.exec(name)}\\b`).exec(source)?.[1];
      if (type?.includes('sampler')) samplers += size;
      else if (type) vectors += size * rowsOf(type);
    }
    const isVertex = gl.getShaderParameter(shader, GL.SHADER_TYPE) === GL.VERTEX_SHADER;
    check(isVertex ? 'MAX_VERTEX_UNIFORM_VECTORS' : 'MAX_FRAGMENT_UNIFORM_VECTORS', vectors);
    check('MAX_TEXTURE_IMAGE_UNITS', samplers);
    const inputs = [...source.matchAll(INPUT)];
    const rows = inputs.reduce((sum, [, type, count = 1]) => sum + rowsOf(type) * count, 0);
    check(isVertex ? 'MAX_VERTEX_ATTRIBS' : 'MAX_VARYING_VECTORS', rows);
  }
  for (let block = 0; block < gl.getProgramParameter(program, GL.ACTIVE_UNIFORM_BLOCKS); block++)
    check('MAX_UNIFORM_BLOCK_SIZE', gl.getActiveUniformBlockParameter(program, block, GL.UNIFORM_BLOCK_DATA_SIZE));
}

const { getExtension } = GL;
globalThis.leastWebGl = { keptExtensions, getExtension };
// Merely asking for an extension switches it on, so the question must not get through.
GL.getExtension = function (name) {
  return keptExtensions.has(name) ? getExtension.call(this, name) : null;
};
replace('getSupportedExtensions', (names) => names?.filter((name) => keptExtensions.has(name)) ?? null);
replace('getParameter', (value, [name]) => (value && limitOf.has(name) ? Math.min(value, limitOf.get(name)) : value));
replace('linkProgram', (_, [program], gl) => checkProgram(gl, program));
replace('texImage2D', (_, args) =>
  check('MAX_TEXTURE_SIZE', ...(args.length === 6 ? [args[5].width, args[5].height] : args.slice(3, 5))),
);
replace('texStorage2D', (_, args) => check('MAX_TEXTURE_SIZE', ...args.slice(3, 5)));
for (const name of ['texImage3D', 'texStorage3D'])
  replace(name, (_, args) => checkVolume(args[0], ...args.slice(3, 6)));
for (const name of ['renderbufferStorage', 'renderbufferStorageMultisample'])
  replace(name, (_, args) => check('MAX_RENDERBUFFER_SIZE', ...args.slice(-2)));
for (const name of ['bindBufferBase', 'bindBufferRange'])
  replace(name, (_, [, index]) => check('MAX_UNIFORM_BUFFER_BINDINGS', index + 1));
replace('enableVertexAttribArray', (_, [index]) => check('MAX_VERTEX_ATTRIBS', index + 1));
replace('bufferData', (_, [target, data]) => {
  if (target !== GL.ELEMENT_ARRAY_BUFFER || !(data instanceof Uint32Array)) return;
  check(
    'MAX_ELEMENT_INDEX',
    data.reduce((most, index) => Math.max(most, index), 0),
  );
});
replace('activeTexture', (_, [unit]) => check('MAX_COMBINED_TEXTURE_IMAGE_UNITS', unit - GL.TEXTURE0 + 1));
