// What is done to HTML as text. The rest needs a page: see test/browser/damaged-html.test.ts.
import { joinAddress, splitCss, webUrlOf } from '../../../src/layers/html/addresses.ts';
import { balloonHtml } from '../../../src/layers/kml/balloon-html.ts';

export const STYLE_SHEET = `@import "a.css" print; @import url( '../b.css?c=1;2' );/* url(no) */
p { content: "url(no)"; background: URL( "c (1).png" ), url(d/./e.png#f), url("data:,x"); fill: url(#g) }`;

export const samples = [
  { 'a.css': STYLE_SHEET },
  { template: '<b>$[name]</b> $[Well/depth/displayName] <img src="$[depth]"> $[description]', value: '12 &amp; <i>' },
  { value: 'Open  daily, see http://127.0.0.1/a?b=$[depth]&c.\t\n"Or" <call>. $[snippet]' },
];

export function read(files) {
  const [css, template, value] = [files['a.css'], files.template, files.value].map((each) => each && String(each));
  for (const part of splitCss(css ?? '')) {
    if (typeof part === 'string') continue;
    for (const from of ['x/y.css', 'http://127.0.0.1/x/', part.address]) webUrlOf(joinAddress(from, part.address));
  }
  const field = { name: 'depth', schema: 'Well', displayName: value };
  balloonHtml(template, { name: value, description: value, data: [{ field, value }] }, [field]);
}
