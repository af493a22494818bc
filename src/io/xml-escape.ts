/** A character that no XML document can hold, even as a reference. */
export const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const referenceTo = (letter: string) => ENTITIES[letter] ?? `&#${letter.charCodeAt(0)};`;

/** For use between tags. A parser would turn a bare carriage return into a line feed. */
export const escapeXmlText = (text: string): string => text.replace(/[&<>\r]/g, referenceTo);

/** For use between double quotes. A parser would turn a bare tab or line break into a space. */
export const escapeXmlAttribute = (text: string): string => text.replace(/[&<>"\t\n\r]/g, referenceTo);

/** XML's own five, and the two of HTML that credits use. */
const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", copy: '©', nbsp: ' ' };

/** For a scrap of markup that is not worth a parser. A reference that is not known stays as it is. */
export function unescapeMarkup(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (reference, hash, name) => {
    if (!hash) return Object.hasOwn(NAMED, name) ? NAMED[name] : reference;
    const code = Number(`0${name}`);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : reference;
  });
}
