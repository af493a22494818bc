import { type ErrorCode, messageOf, TerrellaError } from './errors.ts';

/** An error loses its class and fields on the way between threads, so it travels as this. */
export interface PackedError {
  code: ErrorCode;
  message: string;
  file?: string;
}

export function packError(error: unknown): PackedError {
  const { code = 'invalid-data', file } = error instanceof TerrellaError ? error : {};
  return { code, file, message: messageOf(error).slice(file === undefined ? 0 : file.length + 2) };
}

export function unpackError({ code, message, file }: PackedError): TerrellaError {
  return new TerrellaError(code, message, { file });
}
