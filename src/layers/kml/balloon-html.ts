// The HTML of a feature's balloon. It is sanitised where it is shown; this only keeps plain text from passing for it.
import type { DataField } from '../../features/kml/kml-data.ts';
import type { Datum } from '../../features/kml/node-data.ts';
import { MAX_HTML_LENGTH } from '../html/max-length.ts';

export interface BalloonFacts {
  id?: string;
  name?: string;
  description?: string;
  snippet?: string;
  address?: string;
  data: Datum[];
}

const MARKUP = /<\/?[a-z][^<>]*>|&(#\d+|#x[\da-f]+|[a-z]+);/i;
const WEB_ADDRESS = /\bhttps?:\/\/(?:(?!&#(?:34|39|60|62);)\S)*(?:[\w/=]|\](?<=\$\[[^\]]{1,200}\]))/g;

const escaped = (text = '') => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const linked = (text: string) =>
  escaped(text)
    .replace(WEB_ADDRESS, '<a href="$&">$&</a>')
    .replace(/(?<![ \t])[ \t]*\n/g, '<br>');
const asHtml = (text = '', plain = linked) => (MARKUP.test(text) ? text : plain(text));

/** Undefined for a name that stands for nothing here. */
function entityOf(entity: string, facts: BalloonFacts, fields: readonly DataField[]): string | undefined {
  const own = entity.toLowerCase();
  if (own === 'name' || own === 'id' || own === 'address') return escaped(facts[own]);
  if (own === 'snippet') return asHtml(facts.snippet);
  if (own === 'gedirections') return '';
  const isDisplayName = entity.endsWith('/displayName');
  const wanted = isDisplayName ? entity.slice(0, -'/displayName'.length) : entity;
  const isWanted = ({ name, schema }: DataField) => name === wanted || `${schema}/${name}` === wanted;
  const datum = facts.data.find(({ field }) => isWanted(field));
  const field = datum?.field ?? fields.find(isWanted);
  if (!field) return undefined;
  // A value may stand in an attribute, so no link is made of it.
  return asHtml(isDisplayName ? (field.displayName ?? field.name) : datum?.value, escaped);
}

function tableOf({ data }: BalloonFacts): string {
  const rows = data.map(({ field: { name, displayName }, value }) => {
    const heading = displayName === undefined ? escaped(name) : asHtml(displayName, escaped);
    return `<tr><th style="text-align:left;vertical-align:top;padding-right:1em">${heading}</th><td>${linked(value)}</td></tr>`;
  });
  return rows.length > 0 ? `<table>${rows.join('')}</table>` : '';
}

/** Fills a BalloonStyle's text, or makes the usual balloon. Empty when there is nothing to say. `fields` are the file's. */
export function balloonHtml(template: string | undefined, facts: BalloonFacts, fields: readonly DataField[]): string {
  const fill = (html: string, description = '') => {
    let added = 0;
    return html.replace(/\$\[([^\]]{1,200})\]/g, (whole, entity: string) => {
      // It will be refused where it is shown, and filling in more could pass the longest string there can be.
      if (added > MAX_HTML_LENGTH) return whole;
      const value = entity.toLowerCase() === 'description' ? description : (entityOf(entity, facts, fields) ?? whole);
      added += value.length;
      return value;
    });
  };
  const description = fill(asHtml(facts.description));
  if (template !== undefined) return `<div>${fill(asHtml(template), description)}</div>`;
  const heading = facts.name ? `<h3>${escaped(facts.name)}</h3>` : '';
  const address = facts.address && !description ? `<p>${escaped(facts.address)}</p>` : '';
  return heading + address + (description && `<div>${description}</div>`) + tableOf(facts);
}
