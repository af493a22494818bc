import createPurifier from 'dompurify';
import { TerrellaError } from '../../io/errors.ts';
import { joinAddress } from './addresses.ts';
import { type LinkedFiles, withoutFiles } from './linked-files.ts';
import { MAX_HTML_LENGTH } from './max-length.ts';

const NOWHERE = 'about:blank';
/** Attributes that make a browser load something, by the elements that they do so on. */
const LOADING = [
  ['img, input, video, audio, source, track', 'src'],
  ['video', 'poster'],
  ['[background]', 'background'],
  ['image, feImage', 'href'],
  ['image, feImage', 'xlink:href'],
];

/** HTML that is safe to show. It names no file until `complete` has found it. */
export interface Sanitized {
  root: HTMLElement;
  /** Puts in each picture and style sheet as it is found. */
  complete(files: LinkedFiles): Promise<void>;
}

function element(document: Document, name: string, text: string): HTMLElement {
  return Object.assign(document.createElement(name), { textContent: text });
}

/** Turns what the purifier would drop into something that it keeps. Nothing loads or runs in a parsed document. */
function salvage(document: Document): void {
  for (const link of document.querySelectorAll('link[rel="stylesheet" i][href]')) {
    const address = link.getAttribute('href')?.trim().replaceAll('"', '%22');
    link.replaceWith(element(document, 'style', `@import "${address}" ${link.getAttribute('media') ?? ''};`));
  }
  // Old pages hide their styles in a comment, and `<` is also met in inline SVG. To the purifier both look like markup.
  for (const style of document.querySelectorAll('style'))
    style.textContent = style.textContent.replace(/<!--|-->/g, '').replace(/<(?=[/\w!])/g, '\\3c ');
  for (const embedded of document.querySelectorAll('iframe[src], embed[src]')) {
    const address = embedded.getAttribute('src') ?? '';
    const link = element(document, 'a', embedded.getAttribute('title') || address);
    link.setAttribute('href', address);
    link.setAttribute('target', '_blank');
    (embedded.closest('object') ?? embedded).replaceWith(link);
  }
  for (const image of document.querySelectorAll('img[srcset]:not([src])'))
    image.setAttribute('src', image.getAttribute('srcset')?.trim().split(/,?\s/)[0] ?? '');
}

/** `from` is the address that the HTML was found at, if it is not the first document. */
export function sanitize(html: string, from?: string): Sanitized {
  if (html.length > MAX_HTML_LENGTH)
    throw new TerrellaError('limit-exceeded', `The HTML is longer than ${MAX_HTML_LENGTH >> 20} million characters.`);
  const parsed = new DOMParser().parseFromString(`<!doctype html>${html}`, 'text/html');
  const base = parsed.querySelector('base[href]')?.getAttribute('href');
  const home = base ? joinAddress(from, base) : from;
  salvage(parsed);
  // Addresses that are not found below, such as those in `image-set()`, would be looked for beside the page.
  for (const given of parsed.querySelectorAll('base')) given.remove();
  parsed.head.prepend(Object.assign(parsed.createElement('base'), { href: NOWHERE }));
  const purifier = createPurifier(window);
  purifier.addHook('uponSanitizeAttribute', (node, attribute) => {
    if (node.localName === 'base' && attribute.attrValue === NOWHERE) attribute.forceKeepAttr = true;
  });
  const root = purifier.sanitize(parsed.documentElement.outerHTML, {
    WHOLE_DOCUMENT: true,
    RETURN_DOM: true,
    ADD_TAGS: ['base'],
    ADD_ATTR: ['target'],
    FORBID_ATTR: ['srcset', 'autofocus', 'autoplay', 'action', 'download'],
  }) as HTMLElement;
  if (!/<[a-z!/]/i.test(html)) root.style.whiteSpace = 'pre-line';

  const wanted: ((files: LinkedFiles) => Promise<void>)[] = [];
  for (const [selector, name] of LOADING) {
    for (const holder of root.querySelectorAll(selector)) {
      const attribute = holder.getAttributeNode(name);
      const address = attribute?.value.trim();
      if (!attribute || address?.startsWith('data:')) continue;
      holder.removeAttributeNode(attribute);
      if (!address) continue;
      wanted.push(async (files) => {
        const url = await files.urlOf(joinAddress(home, address));
        if (url) holder.setAttributeNS(attribute.namespaceURI, name, url);
      });
    }
  }
  const styled = [root, ...root.querySelectorAll('[style]')].map((each) => each.getAttributeNode('style'));
  for (const node of [...root.querySelectorAll('style'), ...styled]) {
    const css = node?.textContent ?? '';
    const bare = withoutFiles(css);
    if (!node || bare === css) continue;
    node.textContent = bare;
    wanted.push(async (files) => {
      node.textContent = await files.complete(css, home);
    });
  }
  for (const link of root.querySelectorAll('a[href], area[href]')) {
    const address = link.getAttribute('href')?.trim() ?? '';
    link.setAttribute('href', address.startsWith('#') ? address : joinAddress(home, address));
  }
  return { root, complete: async (files) => void (await Promise.all(wanted.map((find) => find(files)))) };
}
