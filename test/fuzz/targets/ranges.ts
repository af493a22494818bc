// Both ends of a range request: the headers that a server answers with, and the one that our own server is sent.
import { Writable } from 'node:stream';
import { sendFile } from '../../../src/cli/send-file.ts';
import { HttpClient } from '../../../src/io/http/http-client.ts';
import { httpSource } from '../../../src/io/http/http-source.ts';

const [PAGE, FURTHER] = [65_536, 100_000];

/** The answers for the first page and for a range further on. */
export const samples = [
  {
    first: 'Content-Range: bytes 0-65535/200000\nContent-Length: 65536\nETag: "1"',
    further: 'Content-Range: bytes 100000-139999/200000\nETag: W/"1"',
  },
  { range: 'bytes=10-99' },
];

export function answer(_, files, { headers }) {
  const [name, length] = headers.Range?.startsWith(`bytes=${FURTHER}`) ? ['further', 40_000] : ['first', PAGE];
  // No other characters get through an HTTP parser.
  const lines = String(files[name]).replace(/[^\n -~]/g, '');
  const given = Array.from(lines.matchAll(/^([\w-]+): (.*)/gm), ([, key, value]) => [key, value] as [string, string]);
  return new Response(new Uint8Array(length), { status: 206, headers: given });
}

function serve(range) {
  const sink = new Writable({ write: (_chunk, _encoding, done) => done() });
  const response = Object.assign(sink, { setHeader() {}, writeHead: () => sink });
  return sendFile({ method: 'GET', headers: { range } } as never, response as never, import.meta.filename);
}

export async function read(files) {
  if ('range' in files) return serve(String(files.range));
  const source = await httpSource('http://127.0.0.1/a.bin', new HttpClient('a.bin'));
  if (!(Number.isSafeInteger(source.size) && source.size >= 0)) throw new Error(`The size is ${source.size}.`);
  return source.read(FURTHER, 40_000);
}
