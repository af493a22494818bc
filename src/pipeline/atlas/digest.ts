import { createHash, hash } from 'node:crypto';

/** 128 bits that stand for some content, whether it is in one piece or several. */
export function digest(content: Uint8Array | Uint8Array[] | string): string {
  const whole = Array.isArray(content)
    ? content.reduce((sum, piece) => sum.update(piece), createHash('sha256')).digest('base64url')
    : hash('sha256', content, 'base64url');
  return whole.slice(0, 22);
}
