import { type Bytes, readWhole } from '../io/byte-source.ts';
import { messageOf, TerrellaError } from '../io/errors.ts';
import { baseName } from '../io/file-names.ts';
import { type FileRef, openFile } from '../io/file-ref.ts';
import { HttpClient } from '../io/http/http-client.ts';
import { type LinkOptions, looseName, resolveLink } from '../io/links.ts';

export interface ModelFileOptions extends LinkOptions {
  /** KML's ResourceMap: from a path as the model writes it, to the link or the file to use instead. */
  resourceMap?: Record<string, string | FileRef>;
  /** False follows no absolute web address that the model names. */
  webLinks?: boolean;
  signal?: AbortSignal;
}

const MAX_WARNINGS = 100;
const aliasKey = (path: string) => looseName(path.trim().replaceAll('\\', '/')).replace(/^(\.\/)+/, '');

/** A model's own file, those that it names, and what went wrong with them. */
export class ModelFiles {
  readonly name: string;
  bytesRead = 0;
  readonly #warnings = new Set<string>();
  readonly #linked = new Map<string, Promise<Bytes>>();
  readonly #aliases: Map<string, string | FileRef>;

  constructor(
    readonly file: FileRef,
    readonly options: ModelFileOptions = {},
  ) {
    this.name = file.name;
    this.#aliases = new Map(Object.entries(options.resourceMap ?? {}).map(([from, to]) => [aliasKey(from), to]));
  }

  get warnings(): string[] {
    const all = [...this.#warnings];
    const more = all.length > MAX_WARNINGS ? [`there are ${all.length - MAX_WARNINGS} more warnings.`] : [];
    return [...all.slice(0, MAX_WARNINGS), ...more].map((warning) => `${this.name}: ${warning}`);
  }

  warn(message: string): void {
    this.#warnings.add(message);
  }

  invalid(message: string, cause?: unknown): TerrellaError {
    return new TerrellaError('invalid-data', message, { file: this.name, cause });
  }

  async read(file = this.file): Promise<Bytes> {
    this.options.signal?.throwIfAborted();
    const bytes = await readWhole(await openFile(file, new HttpClient(file.name, this.options)));
    this.bytesRead += bytes.length;
    return bytes;
  }

  /** The bytes may be shared, so leave them as they are. */
  readLinked(link: string): Promise<Bytes> {
    const bytes = this.#linked.get(link) ?? this.#follow(link);
    this.#linked.set(link, bytes);
    return bytes;
  }

  /** A model shows without a texture, so a failure is only a warning. */
  async readTexture(link: string): Promise<Bytes | undefined> {
    try {
      return await this.readLinked(link);
    } catch (error) {
      if (!(error instanceof TerrellaError)) throw error;
      this.warn(`a texture is left out: ${this.reasonOf(error)}`);
      return undefined;
    }
  }

  /** An error's message, without this file's name before it. */
  reasonOf(error: unknown): string {
    const message = messageOf(error);
    return message.startsWith(`${this.name}: `) ? message.slice(this.name.length + 2) : message;
  }

  async #follow(link: string): Promise<Bytes> {
    if (/^data:/i.test(link)) return this.#decodeDataUri(link);
    const target = this.#aliases.get(aliasKey(link)) ?? link;
    if (typeof target !== 'string') return this.read(target);
    if (this.options.webLinks === false && /^\s*(https?:|[/\\]{2})/i.test(target)) {
      const message = `"${baseName(target.replace(/[?#].*/, ''))}" is on the web, and such links are not followed here.`;
      throw new TerrellaError('unavailable', message, { file: this.name });
    }
    // Exporters put a scheme or a slash before relative paths too.
    const path = target.replace(/[\t\n\r]/g, '').replace(/^(file:)?[/\\]*(?=\.\.?[/\\])/i, '');
    const file = await resolveLink(this.file, path, this.options).catch((error) => {
      // The file's own name may hold what looks like an escape: `a%2520b` is `a%20b`.
      if (!path.includes('%25')) throw error;
      return resolveLink(this.file, path.replaceAll('%25', '%'), this.options);
    });
    return this.read(file);
  }

  #decodeDataUri(uri: string): Bytes {
    const comma = uri.indexOf(',');
    try {
      const data = uri.slice(comma + 1).replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
      const text = /;base64$/i.test(uri.slice(0, comma)) ? atob(data) : data;
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
      return bytes;
    } catch (cause) {
      throw this.invalid('a data URI is not valid base64.', cause);
    }
  }
}
