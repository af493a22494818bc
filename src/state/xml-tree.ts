// XML with nothing left out: `parseXml` drops comments and the order of text, which a document that is written back needs.

import { SaxesParser } from 'saxes';
import { TerrellaError } from '../io/errors.ts';
import { parseXml, xmlText } from '../io/xml.ts';
import { escapeXmlAttribute, escapeXmlText, NOT_IN_XML } from '../io/xml-escape.ts';
import type { XmlOptions } from '../io/xml-rules.ts';

export interface ElementNode {
  kind: 'element';
  tag: string;
  attributes: Map<string, string>;
  children: XmlNode[];
}

/** `markup` is a comment, a processing instruction or a doctype, with its delimiters. */
export type XmlNode = ElementNode | { kind: 'text' | 'cdata' | 'markup'; text: string };

const NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;

export const isElement = (node: XmlNode): node is ElementNode => node.kind === 'element';

export function checkTag(tag: string): string {
  if (NAME.test(tag)) return tag;
  throw new TerrellaError('invalid-argument', `${JSON.stringify(tag)} cannot be the name of an XML tag.`);
}

export function checkText(text: string): string {
  if (!NOT_IN_XML.test(text)) return text;
  const shown = JSON.stringify(text.slice(0, 80));
  throw new TerrellaError('invalid-argument', `${shown} has a character that XML cannot hold.`);
}

export function createElement(tag: string, attributes: Record<string, string> = {}): ElementNode {
  return { kind: 'element', tag, attributes: new Map(Object.entries(attributes)), children: [] };
}

/** The root element, and whatever stands before and after it. */
export function readTree(source: Uint8Array | string, options: XmlOptions): XmlNode[] {
  const text = xmlText(source, options);
  // This words the faults and bounds the nesting, so the pass below meets only sound documents.
  parseXml(text, { file: options.file });

  const open = [createElement('')];
  const add = (node: XmlNode) => void open[open.length - 1].children.push(node);
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = createElement(name, attributes);
    add(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', (text) => void (open.length > 1 && add({ kind: 'text', text })));
  parser.on('cdata', (text) => add({ kind: 'cdata', text }));
  parser.on('comment', (text) => add({ kind: 'markup', text: `<!--${text}-->` }));
  parser.on('doctype', (text) => add({ kind: 'markup', text: `<!DOCTYPE${text}>` }));
  parser.on('processinginstruction', ({ target, body }) => add({ kind: 'markup', text: `<?${target} ${body}?>` }));
  parser.write(text).close();
  return open[0].children;
}

/** All the text within, at any depth. */
export function textOf(node: XmlNode): string {
  return isElement(node) ? node.children.map(textOf).join('') : node.kind === 'markup' ? '' : node.text;
}

function writeNode(node: XmlNode, indent: string, margin: string): string {
  if (node.kind === 'markup') return node.text;
  if (node.kind === 'text') return escapeXmlText(node.text);
  // A section cannot hold its own end, and a parser would turn a carriage return in it into a line feed.
  if (!isElement(node))
    return `<![CDATA[${node.text.replaceAll(']]>', ']]]]><![CDATA[>').replaceAll('\r', ']]>&#13;<![CDATA[')}]]>`;

  const { tag, attributes, children } = node;
  const pairs = [...attributes].map(([name, value]) => ` ${name}="${escapeXmlAttribute(value)}"`).join('');
  if (children.length === 0) return `<${tag}${pairs}/>`;
  // Beside text, white space would become part of a value.
  const isLaidOut = indent !== '' && children.every(isElement);
  const [inner, end] = isLaidOut ? [margin + indent, margin] : ['', ''];
  const content = children.map((child) => inner + writeNode(child, isLaidOut ? indent : '', inner)).join('');
  return `<${tag}${pairs}>${content}${end}</${tag}>`;
}

export function writeTree(nodes: readonly XmlNode[], indent: string): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>', ...nodes.map((node) => writeNode(node, indent, '\n'))];
  return indent ? `${lines.join('\n')}\n` : lines.join('');
}
