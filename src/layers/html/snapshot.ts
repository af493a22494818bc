// The one way to get HTML into a canvas is as part of an SVG picture. Such a picture is laid out afresh and knows
// nothing of what was typed, scrolled or pointed at, so all that is written into a copy of the document first.

import { TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { type Color, packColor, unpackColor } from '../color.ts';

/** The elements that are in each state that CSS can ask about. */
export type States = Record<'hover' | 'active' | 'focus', Element | undefined>;

/** Makes the live frame and its picture, where `html` is no root and scrollbars cannot move, lay out alike. */
export const PAGE_CSS = `@layer {
  html { font: 16px/1.4 system-ui, sans-serif; color: #000; display: flow-root; position: relative; min-height: 100% }
  pre { white-space: pre-wrap }
  [data-focus]:is(a, button, input, select, summary, textarea) { outline: 2px solid #1a73e8 }
}
* { scrollbar-width: none !important; scroll-behavior: auto !important }
*, ::before, ::after { animation: none !important; transition: none !important }`;

/** XML refuses these, where HTML does not. */
const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const CARET = '\u2502';

const computed = (element: Element) => (element.ownerDocument.defaultView as Window).getComputedStyle(element);

function copyField(live: Element, copy: Element, hasFocus: boolean): void {
  const field = live as HTMLInputElement;
  const caret = hasFocus && field.type !== 'password' && !field.readOnly ? field.selectionEnd : null;
  const value =
    typeof caret === 'number' ? field.value.slice(0, caret) + CARET + field.value.slice(caret) : field.value;
  if (live.localName === 'option') copy.toggleAttribute('selected', (live as HTMLOptionElement).selected);
  else if (live.localName === 'textarea') copy.textContent = value;
  else if (live.localName === 'input') {
    copy.toggleAttribute('checked', field.checked);
    if (field.value || caret !== null || field.hasAttribute('value')) copy.setAttribute('value', value);
  }
}

/** Moves all that an element holds by as much as it is scrolled. */
function copyScroll(live: Element, copy: Element): void {
  const { scrollLeft, scrollTop } = live;
  if ((scrollLeft === 0 && scrollTop === 0) || /^(input|textarea)$/.test(live.localName)) return;
  const offset = `position:relative;left:${-scrollLeft}px;top:${-scrollTop}px`;
  for (const [index, child] of [...copy.childNodes].entries()) {
    const original = live.childNodes[index] as Element;
    const { style } = child as HTMLElement;
    if (style && computed(original).position === 'static') style.cssText += `;${offset}`;
    else if (style) style.translate = `${-scrollLeft}px ${-scrollTop}px`;
    else if (child.textContent?.trim()) {
      const span = copy.ownerDocument.createElement('span');
      span.style.cssText = offset;
      child.replaceWith(span);
      span.append(child);
    }
  }
}

function copyOf(document: Document, states: States): HTMLElement {
  const root = document.documentElement;
  const copy = document.implementation.createHTMLDocument().importNode(root, true);
  const copies = [...copy.querySelectorAll('*')];
  for (const [index, live] of root.querySelectorAll('*').entries()) {
    const twin = copies[index];
    if (live.contains(states.hover ?? null)) twin.setAttribute('data-hover', '');
    if (live.contains(states.active ?? null)) twin.setAttribute('data-active', '');
    if (live === states.focus) twin.setAttribute('data-focus', '');
    if (live.localName === 'style')
      twin.textContent = live.textContent.replace(/:(hover|active|focus)(-visible)?(?![\w-])/g, '[data-$1]');
    copyField(live, twin, live === states.focus);
    copyScroll(live, twin);
  }
  Object.assign(copy.style, { left: `${-root.scrollLeft}px`, top: `${-root.scrollTop}px` });
  // The background of a root, or else of its body, covers the whole frame.
  const isClear = ({ backgroundColor, backgroundImage }: CSSStyleDeclaration) =>
    backgroundColor === 'rgba(0, 0, 0, 0)' && backgroundImage === 'none';
  const body = copy.querySelector('body');
  if (body && isClear(computed(root))) {
    copy.style.background = computed(document.body).background;
    body.style.setProperty('background', 'none', 'important');
  }
  Object.assign(copy.style, { minHeight: `${root.scrollHeight}px`, boxSizing: 'border-box' });
  for (const each of [copy, body]) each?.style.setProperty('overflow', 'visible', 'important');
  return copy;
}

/** A thin bar that tells how much more there is. */
function paintScrollbar(context: CanvasRenderingContext2D, { width, height }: Size, top: number, whole: number): void {
  if (whole <= height) return;
  const length = Math.min(height, Math.max(16, height ** 2 / whole));
  context.fillStyle = '#8888';
  context.fillRect(width - 5, (top / (whole - height)) * (height - length), 3, length);
}

/** Gives a function that paints the document as it is now, so that the canvas changes all at once. */
export async function paintDocument(
  document: Document,
  states: States,
  size: Size,
  background: Color | undefined,
): Promise<(canvas: HTMLCanvasElement, resolution: number) => void> {
  const { width, height } = size;
  const { scrollTop, scrollHeight } = document.documentElement;
  const markup = new XMLSerializer().serializeToString(copyOf(document, states)).replace(NOT_IN_XML, '');
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `style="margin:0;padding:0;border:0;width:${width}px;height:${height}px;font-size:${computed(document.documentElement).fontSize}">` +
    `<foreignObject width="100%" height="100%">${markup}</foreignObject></svg>`;
  const image = new Image();
  // From a blob's URL the same picture would taint the canvas.
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode().catch((cause) => {
    throw new TerrellaError('unsupported', 'This browser could not paint the HTML.', { cause });
  });
  return (canvas, resolution) => {
    [canvas.width, canvas.height] = [width, height].map((side) => Math.max(1, Math.round(side * resolution)));
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(canvas.width / width, canvas.height / height);
    context.fillStyle = `#${unpackColor(packColor(background ?? 0))
      .toString(16)
      .padStart(8, '0')}`;
    context.fillRect(0, 0, width, height);
    context.drawImage(image, 0, 0, width, height);
    paintScrollbar(context, size, scrollTop, scrollHeight);
  };
}
