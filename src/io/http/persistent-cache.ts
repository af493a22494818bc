import { type Bytes, viewOf } from '../byte-source.ts';
import { inNode, nodeFs, nodePath } from '../node.ts';

export interface CacheEntry {
  bytes: Bytes;
  /** 404 is worth remembering too. */
  status: number;
  /** For the first part of a file: its size, and what tells its versions apart. */
  file?: { size: number; version: string };
  /** In milliseconds since 1970. */
  storedAt: number;
  staleAt: number;
  /** Once stale, it may not stand in for a server that is away. */
  mustRevalidate?: boolean;
}

interface Store {
  read(name: string): Promise<Bytes | undefined>;
  write(name: string, bytes: Bytes): Promise<void>;
}

/** Each entry starts with this, so that another layout is a miss and never a misreading. */
const FORMAT_VERSION = 1;
const MAX_FOLDER_BYTES = 2 ** 31;
const ENTRY_NAME = /^[\da-f]{64}\.entry$/;

function folderStore(folder: string): Store {
  const [fs, { join }] = [nodeFs().promises, nodePath()];
  let writtenSinceTrim = Number.POSITIVE_INFINITY;

  const trim = async () => {
    writtenSinceTrim = 0;
    const names = (await fs.readdir(folder)).filter((name) => ENTRY_NAME.test(name));
    const files = await Promise.all(names.map(async (name) => ({ name, stats: await fs.stat(join(folder, name)) })));
    let total = 0;
    for (const { name, stats } of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
      total += stats.size;
      if (total > MAX_FOLDER_BYTES) await fs.rm(join(folder, name), { force: true });
    }
  };

  return {
    read: async (name) => new Uint8Array(await fs.readFile(join(folder, name))),
    async write(name, bytes) {
      const temporary = join(folder, `${crypto.randomUUID()}.tmp`);
      await fs.mkdir(folder, { recursive: true });
      await fs
        .writeFile(temporary, bytes)
        .then(() => fs.rename(temporary, join(folder, name)))
        .finally(() => fs.rm(temporary, { force: true }));
      writtenSinceTrim += bytes.length;
      if (writtenSinceTrim > MAX_FOLDER_BYTES / 16) await trim();
    },
  };
}

/** The browser limits its size, and clears it when it needs the room. */
function browserStore(cacheName: string): Store {
  const addressOf = (name: string) => `${location.origin}/terrella-cache/${name}`;
  return {
    async read(name) {
      const response = await (await caches.open(cacheName)).match(addressOf(name));
      return response && new Uint8Array(await response.arrayBuffer());
    },
    write: async (name, bytes) => (await caches.open(cacheName)).put(addressOf(name), new Response(bytes)),
  };
}

/** Answers of servers, kept between runs: in a folder in Node, and in the Cache Storage of a browser. */
export class PersistentCache {
  readonly #store: Store;

  constructor(place: string) {
    this.#store = inNode ? folderStore(place) : browserStore(place);
  }

  /** Whatever cannot be read is a miss. */
  async get(key: string): Promise<CacheEntry | undefined> {
    try {
      const stored = await this.#store.read(await nameOf(key));
      if (stored?.[0] !== FORMAT_VERSION) return undefined;
      const bodyStart = 5 + viewOf(stored).getUint32(1);
      const { length, ...entry } = JSON.parse(new TextDecoder().decode(stored.subarray(5, bodyStart)));
      return stored.length - bodyStart === length ? { ...entry, bytes: stored.subarray(bodyStart) } : undefined;
    } catch {
      return undefined;
    }
  }

  async set(key: string, { bytes, ...entry }: CacheEntry): Promise<void> {
    const header = new TextEncoder().encode(JSON.stringify({ ...entry, length: bytes.length }));
    const stored = new Uint8Array(5 + header.length + bytes.length);
    stored[0] = FORMAT_VERSION;
    viewOf(stored).setUint32(1, header.length);
    stored.set(header, 5);
    stored.set(bytes, 5 + header.length);
    await this.#store.write(await nameOf(key), stored);
  }
}

/** A hash, since URLs can be long and can hold secret keys. */
async function nameOf(key: string): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(key)));
  return `${Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')}.entry`;
}
