import { messageOf } from '../../io/errors.ts';
import type { BalloonContent } from '../balloon-content.ts';
import { pathOf, webUrlOf } from './addresses.ts';
import type { LinkedFiles } from './linked-files.ts';
import { fragmentOf, linkAround, openInNewTab, type Sandbox } from './sandbox.ts';

/** Pictures that cannot hold a script. */
const PLAIN_PICTURE = /\.(png|jpe?g|gif|webp|avif|bmp)$/i;
/** How long a tab or a download has to take its file, in milliseconds. */
const HANDOVER = 60_000;

/** A blob has the page's origin, so only a picture is shown. Anything else, which might hold scripts, is saved. */
function handOver(file: Blob, address: string): void {
  const name = pathOf(address).split(/[/\\]/).at(-1) ?? '';
  const picture = PLAIN_PICTURE.exec(name)?.[1].toLowerCase().replace('jpg', 'jpeg');
  const url = URL.createObjectURL(
    new Blob([file], { type: picture ? `image/${picture}` : 'application/octet-stream' }),
  );
  setTimeout(() => URL.revokeObjectURL(url), HANDOVER);
  if (picture) openInNewTab(url);
  else Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

/** Sends links to the web to a new tab, fragments to `follow`, and other addresses to the resolver. */
export function followBalloonLinks(sandbox: Sandbox, files: LinkedFiles, content: BalloonContent): void {
  for (const link of sandbox.document.querySelectorAll('a[href], area[href]')) {
    link.setAttribute('target', '_blank');
    link.setAttribute('rel', 'noopener noreferrer');
  }
  const follow = async (event: MouseEvent) => {
    const address = linkAround(event.target)?.getAttribute('href');
    if (typeof address !== 'string' || webUrlOf(address) || event.button > 1) return;
    event.preventDefault();
    if (address === '' || address.startsWith('#')) {
      const fragment = fragmentOf(address) ?? '';
      if (!content.follow?.(fragment)) sandbox.scrollTo(fragment);
      return;
    }
    const file = await files.resolve(address).catch((error) => files.options.warn(messageOf(error)));
    const url = webUrlOf(address, files.baseUrl);
    // A page on a server needs the files beside it, so it opens there.
    if (file && (!url || PLAIN_PICTURE.test(address))) handOver(file, address);
    else if (url) openInNewTab(url);
    else files.options.warn(`${address}: cannot be found.`);
  };
  sandbox.document.addEventListener('click', follow);
  sandbox.document.addEventListener('auxclick', follow);
}
