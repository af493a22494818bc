/** File names and file contents end up in messages, and must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

export function reportWarning(message: string): void {
  console.error(`warning: ${printable(message)}`);
}

/** Prints an error and makes the command fail, without stopping it. */
export function reportError(message: string, exitCode = 1): void {
  console.error(`error: ${printable(message)}`);
  process.exitCode = exitCode;
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** Not `toLocaleString`, whose first call costs a tenth of a short command's time. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3}){1,7}$)/g, ',');
}

export const counted = (number: number, noun: string): string => `${grouped(number)} ${noun}${number === 1 ? '' : 's'}`;
