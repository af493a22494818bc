/** A character that no XML document can hold, even as a reference. */
export const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const referenceTo = (letter: string) => ENTITIES[letter] ?? `&#${letter.charCodeAt(0)};`;

/** For use between tags. A parser would turn a bare carriage return into a line feed. */
export const escapeXmlText = (text: string): string => text.replace(/[&<>\r]/g, referenceTo);

/** For use between double quotes. A parser would turn a bare tab or line break into a space. */
export const escapeXmlAttribute = (text: string): string => text.replace(/[&<>"\t\n\r]/g, referenceTo);
