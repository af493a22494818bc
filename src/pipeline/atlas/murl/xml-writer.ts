import { TerrellaError } from '../../../io/errors.ts';
import { escapeXmlAttribute, NOT_IN_XML } from '../../../io/xml-escape.ts';

/** Those that are undefined are left out. */
export type Attributes = Record<string, string | number | boolean | undefined>;

export interface XmlNode {
  name: string;
  attributes: Attributes;
  children?: XmlNode[];
}

function formatValue(value: string | number | boolean): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  // Fifteen digits keep every fraction of a power of two that occurs, and drop the noise of arithmetic.
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  if (NOT_IN_XML.test(value)) {
    throw new TerrellaError(
      'invalid-data',
      `${JSON.stringify(value)} has a character that XML cannot hold. Rename it.`,
    );
  }
  return escapeXmlAttribute(value);
}

function formatNode({ name, attributes, children }: XmlNode, indent: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${formatValue(value)}"`,
  );
  const start = `${indent}<${name}${pairs.join('')}`;
  if (!children) return `${start}/>\n`;
  return `${start}>\n${children.map((child) => formatNode(child, `${indent}    `)).join('')}${indent}</${name}>\n`;
}

export function formatDocument(name: string, children: XmlNode[], attributes: Attributes = {}): string {
  const root = { name, attributes: { xmlns: 'http://murlengine.com', ...attributes }, children };
  return `<?xml version="1.0" encoding="utf-8"?>\n${formatNode(root, '')}`;
}
