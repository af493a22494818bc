import { NumberList } from '../store/number-list.ts';
import type { ValueTableBuilder } from '../store/value-table.ts';
import type { DataField } from './kml-data.ts';
import { attributeOf, childOf, childrenOf, type Element, textOf } from './xml/element.ts';

interface Schema {
  name: string;
  fields: Map<string, Pick<DataField, 'displayName' | 'type'>>;
}

function typeOf(name = ''): DataField['type'] {
  if (/(int|short|long|float|double|decimal)$/i.test(name)) return 'number';
  return /bool/i.test(name) ? 'boolean' : undefined;
}

/** The data of features. It is stored as it was written, which is how a balloon shows it. */
export class ExtendedData {
  readonly #entries = new NumberList(Uint32Array);
  readonly #fields: (DataField & { schemaUrl?: string })[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #schemas = new Map<string, Schema>();
  /** Before KML 2.2, a Schema made up a new element for its placemarks. */
  readonly placemarkKinds = new Map<string, Schema>();

  constructor(readonly values: ValueTableBuilder) {}

  /** The number of entries so far. */
  get count(): number {
    return this.#entries.length / 2;
  }

  addSchema(element: Element): void {
    const property = (owner: Element, name: string) => attributeOf(owner, name) ?? textOf(owner, name);
    const id = attributeOf(element, 'id');
    const schema: Schema = { name: property(element, 'name') ?? id ?? '', fields: new Map() };
    for (const field of childrenOf(element, 'simplefield')) {
      const details = { displayName: textOf(field, 'displayname'), type: typeOf(property(field, 'type')) };
      schema.fields.set(property(field, 'name') ?? '', details);
    }
    this.#schemas.set(schema.name, schema).set(id ?? schema.name, schema);
    if (property(element, 'parent')?.toLowerCase() === 'placemark')
      this.placemarkKinds.set(schema.name.toLowerCase(), schema);
  }

  addFeature(feature: Element): void {
    const schema = this.placemarkKinds.get(feature.name);
    for (const child of feature.children) {
      if (child.name === 'extendeddata' || child.name === 'metadata') this.#addAll(child);
      else if (schema?.fields.has(child.spelling)) this.#add(child.spelling, child.text, schema.name);
      else if (child.name === 'phonenumber') this.#add('phoneNumber', child.text);
    }
  }

  finish(): { data: Uint32Array; fields: DataField[] } {
    const fields = this.#fields.map(({ schemaUrl, ...field }) => {
      const schema = schemaUrl === undefined ? undefined : this.#schemas.get(schemaUrl.replace(/^.*#/, ''));
      return schema ? { ...field, schema: schema.name, ...schema.fields.get(field.name) } : field;
    });
    return { data: this.#entries.finish(), fields };
  }

  #addAll(parent: Element, schemaUrl?: string): void {
    for (const child of parent.children) {
      const name = attributeOf(child, 'name') ?? '';
      if (child.name === 'data')
        this.#add(name, childOf(child, 'value')?.text ?? child.text, undefined, textOf(child, 'displayname'));
      else if (child.name === 'simpledata') this.#add(name, child.text, schemaUrl);
      // What is left is in a namespace of the writer's own.
      else if (child.children.length === 0 && child.name !== 'schemadata') this.#add(child.spelling, child.text);
      else this.#addAll(child, attributeOf(child, 'schemaurl'));
    }
  }

  #add(name: string, value: string, schemaUrl?: string, displayName?: string): void {
    const key = schemaUrl || displayName ? `${name}\n${schemaUrl}\n${displayName}` : name;
    const number = this.#numbers.get(key) ?? this.#fields.push({ name, displayName, schemaUrl }) - 1;
    this.#numbers.set(key, number);
    this.#entries.push(number);
    this.#entries.push(this.values.codeOf(value.trim()));
  }
}
