import { SaxesParser } from 'saxes';
import { TerrellaError } from './errors.ts';
import { decodeLegacy, utf16FormOf } from './text.ts';
import { DEEPEST_NESTING, Utf8Trial, type XmlOptions, xmlEncodingOf } from './xml-rules.ts';

export interface XmlElement {
  /** Without its prefix. Prefixes are not resolved, because real files often use some that they never declare. */
  name: string;
  prefix: string;
  /** Where the start tag begins, from 1. */
  line: number;
  /** By name, prefix included, in the order written. */
  attributes: Map<string, XmlAttribute>;
  children: XmlElement[];
  /** The text and CDATA directly inside, joined. */
  text: string;
}

interface XmlAttribute {
  value: string;
  /** Where the value ends. */
  line: number;
}

const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;
/** The places where an ampersand is plain text come first, so that they are passed over. */
const BARE_AMPERSAND = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|&(?!#\d+;|#x[\da-f]+;|[a-z_][\w.-]*;)/gis;

function decodeXml(bytes: Uint8Array, options: XmlOptions): string {
  const encoding = utf16FormOf(bytes) ?? xmlEncodingOf(bytes, new Utf8Trial().add(bytes), options);
  return decodeLegacy(new TextDecoder(encoding), bytes);
}

/** Mends what people type by hand, and moves nothing to another line. */
function repair(text: string, { warn }: XmlOptions): string {
  let firstBare = -1;
  // The declaration has done its work, and is an error anywhere but at the very start.
  const undeclared = text.replace(DECLARATION, (declaration) => declaration.replace(/[^\r\n]/g, ''));
  const escaped = undeclared.replace(BARE_AMPERSAND, (match, at: number) => {
    if (match !== '&') return match;
    if (firstBare < 0) firstBare = at;
    return '&amp;';
  });
  if (firstBare >= 0) {
    warn?.(`line ${undeclared.slice(0, firstBare).split(/\r\n?|\n/).length}: a bare "&" was read as "&amp;".`);
  }
  return escaped;
}

/** The document as text that a parser will take: decoded, mended, and without its declaration. */
export function xmlText(source: Uint8Array | string, options: XmlOptions = {}): string {
  const text = repair(typeof source === 'string' ? source : decodeXml(source, options), options);
  if (text.trim() === '') throw new TerrellaError('invalid-data', 'the file is empty.', { file: options.file });
  return text;
}

/** Reads a whole document into a tree. Only XML's five entities are known: a DTD is neither fetched nor obeyed. */
export function parseXml(source: Uint8Array | string, options: XmlOptions = {}): XmlElement {
  const { file } = options;
  const text = xmlText(source, options);

  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let closed: XmlElement | undefined;
  const addText = (part: string) => {
    if (open.length > 0) open[open.length - 1].text += part;
  };

  parser.on('opentagstart', (tag) => {
    // The parser has read one character past the name, which may have been the end of the line.
    const line = parser.column === 0 ? parser.line - 1 : parser.line;
    if (open.length === DEEPEST_NESTING) {
      throw new TerrellaError('limit-exceeded', `line ${line}: tags nest more than ${DEEPEST_NESTING} deep.`, { file });
    }
    const colon = tag.name.indexOf(':');
    const [prefix, name] = [tag.name.slice(0, Math.max(colon, 0)), tag.name.slice(colon + 1)];
    const element: XmlElement = { name, prefix, line, attributes: new Map(), children: [], text: '' };
    open.at(-1)?.children.push(element);
    open.push(element);
    root ??= element;
  });
  parser.on('attribute', ({ name, value }) => open.at(-1)?.attributes.set(name, { value, line: parser.line }));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    closed = open.pop();
  });
  parser.on('error', (cause) => {
    let reason = cause.message.replace(/^\d+:\d+: |\.$/g, '');
    if (reason === 'unexpected close tag' && closed) reason = `<${closed.name}> of line ${closed.line} is still open`;
    throw new TerrellaError('invalid-data', `line ${parser.line}: this is not well-formed XML (${reason}).`, {
      file,
      cause,
    });
  });
  parser.write(text).close();
  // The parser reports a document with no root as an error.
  return root as XmlElement;
}
