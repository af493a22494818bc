// Loaded into a command with --import. Write number $FAULTY_WRITE into its working folder gets half way. Then the disk
// is full or, if $FAULT is "kill", the process is killed.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';

let writesLeft = Number(process.env.FAULTY_WRITE);

const isFaulty = (path) => resolve(path).startsWith(process.cwd()) && --writesLeft <= 0;
const halfOf = (data) => data.slice(0, data.length >> 1);

function fail() {
  if (process.env.FAULT === 'kill') process.kill(process.pid, 'SIGKILL');
  throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
}

for (const name of ['writeFile', 'appendFile']) {
  const write = fs.promises[name];
  fs.promises[name] = (path, data, options) =>
    isFaulty(path) ? write(path, halfOf(data), options).then(fail) : write(path, data, options);
}

const { appendFileSync } = fs;
fs.appendFileSync = (path, data) => {
  if (!isFaulty(path)) return appendFileSync(path, data);
  appendFileSync(path, halfOf(data));
  fail();
};
syncBuiltinESMExports();
