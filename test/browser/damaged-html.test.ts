// The fuzzer's mutations, for the part of the sanitiser that needs a page.
import { expect, test } from 'vitest';
import { makeCase } from '../fuzz/cases.ts';
import { STYLE_SHEET } from '../fuzz/targets/html.ts';
import { useBrowser } from '../support/browser.ts';
import { serveModules } from '../support/source-modules.ts';

const openPage = useBrowser();
const RUNS = Number(process.env.FUZZ_RUNS ?? 60);

const samples = [
  {
    'a.html': `<base href="pages/"><link rel="stylesheet" href="a.css" media="print"><meta http-equiv="refresh" content="0;url=b">
<style><!-- p { background: url(b.png) } --></style><body background="c.png" onload="ran()"><script>ran()</script>
<p style="background: image-set('d.png' 1x), url('e.png')"><a href="javascript:ran()" download="x">A</a><a href="../f#g">B</a></p>`,
    'a.css': STYLE_SHEET,
  },
  {
    'a.html': `<img srcset="a.png 1x, b.png 2x" onerror="ran()"><object data="c"><embed src="d.swf" title="D"></object>
<iframe src="javascript:ran()" srcdoc="x"></iframe><video poster="e.png" autoplay><source src="f.mp4"></video>
<form action="g"><input type="image" src="h.png" formaction="javascript:ran()"></form>
<svg onload="ran()"><style>a { fill: url(i.svg) } <b</style><image xlink:href="j.png"/><a href="k"><text>K</text></a></svg>`,
  },
];

/** Runs in the page. Gives what is wrong with the outcome. Every file that the HTML names is found. */
async function faultsOf([{ 'a.html': html, 'a.css': css = '' }, modules]) {
  const [{ sanitize }, { LinkedFiles }, { Sandbox }] = await Promise.all(modules.map((url) => import(url)));
  const sandbox = new Sandbox({ isOnline: true, css: '' });
  document.body.replaceChildren(sandbox.frame);
  await sandbox.ready;
  const { root, complete } = sanitize(html);
  sandbox.show(root);
  const resolve = (address) => new Blob([address.endsWith('a.css') ? css : '']);
  await complete(new LinkedFiles({ resolve }, { embedsAll: true, signal: new AbortController().signal, warn() {} }));
  root.getBoundingClientRect();

  return [root, ...root.querySelectorAll('*')].flatMap(({ localName, attributes }) => {
    const isActive = ({ name, value }) =>
      /^(on|srcdoc$|srcset$)/.test(name) || (/href|action/.test(name) && URL.parse(value)?.protocol === 'javascript:');
    const active = [...attributes].filter(isActive).map(({ name }) => `${localName}[${name}]`);
    return /^(script|iframe|object|embed|link|meta)$/.test(localName) ? localName : active;
  });
}

test('damaged HTML keeps no script, and asks for nothing', async () => {
  const [page, asked] = [await openPage(), []];
  await page.route('**', (route) => {
    asked.push(route.request().url());
    return route.abort();
  });
  const modules = await serveModules(page, 'layers/html/sanitize', 'layers/html/linked-files', 'layers/html/sandbox');
  for (let index = 0; index < RUNS; index++) {
    const files = Object.entries(makeCase({ samples }, 1, index)).map(([name, content]) => [name, String(content)]);
    const faults = await page.evaluate(faultsOf, [Object.fromEntries(files), modules]);
    expect({ index, faults, asked }).toEqual({ index, faults: [], asked: [] });
  }
});
