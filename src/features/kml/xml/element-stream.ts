// KML has a tokenizer of its own, because people write HTML straight into it, and a conforming parser stops at the
// first `<br>` or bare `&`. What is wrong with the structure is still an error.
import { type ErrorCode, TerrellaError } from '../../../io/errors.ts';
import { DEEPEST_NESTING } from '../../../io/xml-rules.ts';
import type { Element } from './element.ts';
import { Entities } from './entities.ts';

export interface ElementListener {
  /** Asked of the root, and of each child of what streams. If so, its children are handed over one by one. */
  streams(element: Element): boolean;
  /** A whole child of what streams. The parent keeps it unless the answer is true. */
  take(element: Element): boolean;
  /** The end of what streams. */
  close(element: Element): void;
}

/** All elements of one spelling. */
interface Tag {
  name: string;
  spelling: string;
  /** Finds its end, for one whose content is text however much it looks like markup. */
  proseEnd: RegExp | undefined;
  count: number;
}

const PROSE = new Set(
  'name description snippet text value displayname simpledata address message linkname linkdescription linksnippet'.split(
    ' ',
  ),
);
/** Their `link` and `name` are not ours. */
const FOREIGN_PREFIX = /^(atom|xal):/i;
const START_TAG = /<([^\s<>/!?="']+)(?![^\s<>/!?="'])((?:[^<>"']|"[^"]*"|'[^']*')*)>/y;
const ATTRIBUTE = /(?<![^\s=/"'])([^\s=/"']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']*[^\s"'/]))/g;
const DOCTYPE = /<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>/isy;
const SECTIONS = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->/gs;
const MAX_TAG_LENGTH = 2 ** 16;
const MAX_NAMES = 2 ** 16;
/** Of one text, such as a list of coordinates. Strings cannot be much longer. */
const MAX_TEXT_LENGTH = 2 ** 28;
/** In one feature, which is held whole while it is read. */
const MAX_ELEMENTS = 2 ** 23;
const INCOMPLETE = -1;

/** Reads XML in pieces of any size, and holds no more of it than one feature. */
export class ElementStream {
  readonly #tags = new Map<string, Tag>();
  readonly #open: Element[] = [];
  readonly #entities: Entities;
  /** How many of the open elements stream. */
  #streaming = 0;
  #held = 0;
  #text = '';
  /** What is incomplete is tried again only once there is twice as much, so that a long text is scanned few times. */
  #retryAt = 0;
  #line = 1;
  #nextBreak = -1;
  #hasRoot = false;
  #hasWarnedOfAmpersand = false;

  constructor(
    readonly file: string,
    readonly listener: ElementListener,
    readonly warn: (message: string) => void,
  ) {
    const onBareAmpersand = () => {
      if (!this.#hasWarnedOfAmpersand) warn(`line ${this.#line}: a bare "&" was read as "&amp;".`);
      this.#hasWarnedOfAmpersand = true;
    };
    this.#entities = new Entities(file, onBareAmpersand, warn);
  }

  /** How often each spelling occurs. */
  *counts(): Generator<[spelling: string, count: number]> {
    for (const { spelling, count } of this.#tags.values()) yield [spelling, count];
  }

  write(text: string): void {
    this.#text += text;
    if (this.#text.length >= this.#retryAt) this.#scan();
    if (this.#text.length > MAX_TEXT_LENGTH)
      this.#fail(`one text is over ${MAX_TEXT_LENGTH} characters long.`, 'limit-exceeded');
  }

  end(): void {
    this.#scan();
    const innermost = this.#open.at(-1);
    if (innermost) {
      const unclosed = /^<([^\s<>/!?]+)(?:[\s/!?][^<>]*)?>/.exec(this.#text)?.[1];
      const what = unclosed ? `<${unclosed}>` : `<${innermost.spelling}> of line ${innermost.line}`;
      this.#fail(`the file ends while ${what} is still open. It may be truncated.`);
    }
    if (!this.#hasRoot) this.#fail('there is no XML in it.');
  }

  #scan(): void {
    const text = this.#text;
    let at = 0;
    this.#nextBreak = text.indexOf('\n');
    for (;;) {
      const start = text.indexOf('<', at);
      if (start < 0) break;
      this.#countLinesTo(start);
      const parent = this.#open[this.#open.length - 1];
      // Between the children of an element there is only white space, which would pile up.
      if (start > at && this.#open.length > this.#streaming && parent.children.length === 0)
        parent.text += this.#entities.expand(text.slice(at, start));
      at = start;
      const kind = text[start + 1];
      const end =
        kind === '/'
          ? this.#endTag(start)
          : kind === '!' || kind === '?'
            ? this.#section(start)
            : this.#startTag(start);
      if (end === INCOMPLETE) break;
      at = end;
    }
    this.#countLinesTo(at);
    this.#text = text.slice(at);
    this.#retryAt = this.#text.length * 2;
  }

  #countLinesTo(offset: number): void {
    for (; this.#nextBreak >= 0 && this.#nextBreak < offset; this.#line++)
      this.#nextBreak = this.#text.indexOf('\n', this.#nextBreak + 1);
  }

  #startTag(start: number): number {
    const text = this.#text;
    let end = text.indexOf('>', start) + 1;
    if (end === 0) return INCOMPLETE;
    // Most tags are a name that has been seen before, and nothing else.
    let tag = end - start < 40 ? this.#tags.get(text.slice(start + 1, end - 1)) : undefined;
    let rest = '';
    if (!tag) {
      START_TAG.lastIndex = 0;
      const match = START_TAG.exec(text.slice(start, start + MAX_TAG_LENGTH));
      const mayGoOn = text.length - start < MAX_TAG_LENGTH && /^<[^\s<>][^<>]*["']/.test(text.slice(start, end));
      if (!match) return mayGoOn ? INCOMPLETE : this.#fail('a "<" starts no tag. In text, write it as "&lt;".');
      [tag, rest, end] = [this.#tagOf(match[1]), match[2], start + match[0].length];
    }

    const { name, spelling, proseEnd } = tag;
    const element: Element = { name, spelling, attributes: undefined, children: [], text: '', line: this.#line };
    const isEmpty = rest.endsWith('/');
    if (proseEnd && !isEmpty) end = this.#readProse(element, proseEnd, end);
    if (end === INCOMPLETE) return end;
    if (rest.length > 1) element.attributes = this.#attributesIn(rest);
    tag.count++;
    this.#push(element);
    if (isEmpty || proseEnd) this.#pop();
    return end;
  }

  #tagOf(qualified: string): Tag {
    let tag = this.#tags.get(qualified);
    if (tag) return tag;
    if (this.#tags.size === MAX_NAMES) this.#fail(`it has over ${MAX_NAMES} names of elements.`, 'limit-exceeded');
    const spelling = FOREIGN_PREFIX.test(qualified) ? qualified : qualified.slice(qualified.indexOf(':') + 1);
    const name = spelling.toLowerCase();
    const ending = `<!\\[CDATA\\[|<!--|</(?:[\\w.-]+:)?${name}\\s*>|</?(?:[\\w.-]+:)?(placemark|coordinates|folder)\\s*>`;
    tag = { name, spelling, proseEnd: PROSE.has(name) ? new RegExp(ending, 'gi') : undefined, count: 0 };
    this.#tags.set(qualified, tag);
    return tag;
  }

  #attributesIn(text: string): Map<string, string> {
    const attributes = new Map<string, string>();
    for (const [, name, double, single, bare] of text.matchAll(ATTRIBUTE))
      attributes.set(name.slice(name.indexOf(':') + 1).toLowerCase(), this.#entities.expand(double ?? single ?? bare));
    return attributes;
  }

  /** Gives the offset after the end tag. */
  #readProse(element: Element, ending: RegExp, start: number): number {
    const text = this.#text;
    // Most prose has no markup.
    const first = text.indexOf('<', start);
    if (first >= 0 && this.#endsPlainly(element, first)) {
      element.text = this.#proseOf(text.slice(start, first));
      return first + element.spelling.length + 3;
    }
    for (ending.lastIndex = start; ; ) {
      const match = ending.exec(text);
      if (!match) return INCOMPLETE;
      if (match[1]) this.#fail(`<${element.spelling}> is still open at ${match[0]}.`);
      if (match[0][1] === '/') {
        element.text = this.#proseOf(text.slice(start, match.index));
        return ending.lastIndex;
      }
      const close = text.indexOf(match[0] === '<!--' ? '-->' : ']]>', ending.lastIndex);
      if (close < 0) return INCOMPLETE;
      ending.lastIndex = close + 3;
    }
  }

  #proseOf(written: string): string {
    const source = written.includes('\r') ? written.replace(/\r\n?/g, '\n') : written;
    if (!source.includes('<')) return this.#entities.expand(source);
    // Amid real tags, `&lt;` is meant to stay the character that it stands for.
    const isMarkup = /<[a-z]/i.test(source.replace(SECTIONS, ''));
    const plain = (part: string) => (isMarkup ? part : this.#entities.expand(part));
    let [prose, at] = ['', 0];
    for (const match of source.matchAll(SECTIONS)) {
      prose += plain(source.slice(at, match.index)) + (match[1] ?? '');
      at = match.index + match[0].length;
    }
    return prose + plain(source.slice(at));
  }

  /** Whether the tag at `start` ends the element, spelt just as it began. */
  #endsPlainly({ spelling }: Element, start: number): boolean {
    const text = this.#text;
    const end = start + 2 + spelling.length;
    return end < text.length && text[start + 1] === '/' && text[end] === '>' && text.startsWith(spelling, start + 2);
  }

  #endTag(start: number): number {
    const element = this.#open.at(-1);
    if (element && this.#endsPlainly(element, start)) {
      this.#pop();
      return start + element.spelling.length + 3;
    }
    const end = this.#text.indexOf('>', start);
    if (end < 0) return INCOMPLETE;
    const qualified = this.#text.slice(start + 2, end);
    if (this.#tagOf(qualified.trim().slice(0, 200)).name !== element?.name) {
      const reason = element ? `<${element.spelling}> of line ${element.line} is still open` : 'nothing is open';
      this.#fail(`this is not well-formed XML: at </${qualified.slice(0, 40)}>, ${reason}.`);
    }
    this.#pop();
    return end + 1;
  }

  /** A comment, CDATA, a processing instruction or the DOCTYPE. */
  #section(start: number): number {
    const text = this.#text;
    if (text.length - start < '<![CDATA['.length) return INCOMPLETE;
    DOCTYPE.lastIndex = start;
    if (/^<!doctype/i.test(text.slice(start, start + 9))) {
      const doctype = DOCTYPE.exec(text)?.[0];
      if (doctype) this.#entities.declare(doctype);
      return doctype ? start + doctype.length : INCOMPLETE;
    }
    const isData = text.startsWith('<![CDATA[', start);
    const ending = isData ? ']]>' : text.startsWith('<!--', start) ? '-->' : '>';
    const end = text.indexOf(ending, start + 2);
    if (end < 0) return INCOMPLETE;
    if (isData && this.#open.length > 0) this.#open[this.#open.length - 1].text += text.slice(start + 9, end);
    return end + ending.length;
  }

  #push(element: Element): void {
    const open = this.#open;
    if (open.length === DEEPEST_NESTING) this.#fail(`tags nest more than ${DEEPEST_NESTING} deep.`, 'limit-exceeded');
    if (++this.#held > MAX_ELEMENTS) this.#fail(`one feature has over ${MAX_ELEMENTS} elements.`, 'limit-exceeded');
    this.#hasRoot = true;
    if (open.length === this.#streaming && this.listener.streams(element)) this.#streaming++;
    open.push(element);
  }

  #pop(): void {
    const open = this.#open;
    const element = open.pop() as Element;
    if (open.length <= this.#streaming) this.#held = 0;
    if (open.length < this.#streaming) {
      this.#streaming--;
      this.listener.close(element);
    } else if (open.length > this.#streaming || !this.listener.take(element)) open.at(-1)?.children.push(element);
  }

  #fail(message: string, code: ErrorCode = 'invalid-data'): never {
    throw new TerrellaError(code, `line ${this.#line}: ${message}`, { file: this.file });
  }
}
