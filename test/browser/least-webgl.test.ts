import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { createViewer } from '../support/viewer.ts';

const openPage = useBrowser();

test('the render tests have no extensions, and hear of every limit that is passed', async () => {
  const page = await createViewer(await openPage({ webGl: 'least' }));
  const outcome = await page.evaluate(() => {
    const errors = [];
    console.error = (message) => errors.push(/MAX_\w+/.exec(message)[0]);
    const gl = document.createElement('canvas').getContext('webgl2');
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.R8, 2049, 1, 257);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, Uint32Array.of(2 ** 24), gl.STATIC_DRAW);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 24, null);
    const attributes = [0, 4, 8, 12, 16].map((at) => `layout(location = ${at % 16}) in mat4 a${at};`).join('');
    const program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, 'uniform mat4 m[65]; void main() { gl_Position = m[gl_VertexID][0]; }'],
      [gl.FRAGMENT_SHADER, 'void main() {}'],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, `#version 300 es\n${source}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.shaderSource(gl.getAttachedShaders(program)[0], `#version 300 es\n${attributes} void main() {}`);
    gl.linkProgram(program);
    return [errors, gl.getParameter(gl.MAX_TEXTURE_SIZE), gl.getExtension('EXT_color_buffer_float')];
  });
  const passed = [
    'TEXTURE_SIZE',
    'ARRAY_TEXTURE_LAYERS',
    'ELEMENT_INDEX',
    'UNIFORM_BUFFER_BINDINGS',
    'VERTEX_UNIFORM_VECTORS',
    'VERTEX_ATTRIBS',
  ];
  expect(outcome).toEqual([passed.map((name) => `MAX_${name}`), 2048, null]);
});

test('a page that makes its own viewer has no extensions either', async () => {
  const page = await openPage({ url: '/dist/app/viewer/', webGl: 'least', viewport: { width: 40, height: 40 } });
  await page.waitForFunction(() => window.viewer);
  const extensions = await page.evaluate(() => viewer.canvas.getContext('webgl2').getSupportedExtensions());
  expect(extensions).toEqual(['WEBGL_lose_context']);
});
