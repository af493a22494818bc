import { render } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Launch } from '../../cli/launch.ts';
import { useDroppedFiles } from '../common/dropped-files.ts';
import { Navigation } from './map/navigation.tsx';
import { Readout } from './map/readout.tsx';
import { ScaleBar } from './map/scale-bar.tsx';
import { SceneControls } from './map/scene-panel.tsx';
import { TimeSlider, useTimeExtent } from './map/time-slider.tsx';
import { watchPointing } from './pointing.ts';
import { Properties } from './properties.tsx';
import type { Session } from './session.ts';
import { SidePanel, type Tab } from './side-panel.tsx';
import { start } from './start.ts';
import { ToolCard } from './tools/tool-card.tsx';
import { shortName } from './ui/format.ts';
import { isNarrow, isPhone, useEvent, useListeners } from './ui/hooks.ts';
import { Notices } from './ui/notices.tsx';
import { followAddress, receive, viewInAddress } from './views.ts';

/** What the cards take of each edge, in pixels, for balloons to keep clear of. */
const WIDE_MARGINS = { left: 324, right: 48, bottom: 28 };
const NARROW_MARGINS = { top: 50, bottom: 76 };

function Loading({ session: { viewer, opening } }: { session: Session }) {
  const [pending, setPending] = useState(0);
  useLayoutEffect(() => viewer.on('progress', setPending), [viewer]);
  return pending + opening > 0 ? <div class="progress" role="progressbar" aria-label="Loading" /> : null;
}

function Page({ session }: { session: Session }) {
  const { viewer, selection, tool } = session;
  useEvent(session, 'change');
  useEvent(viewer.balloon, 'open');
  const balloon = viewer.balloon.content;
  const isOnGlobe = viewer.world === 'globe';
  const isEmpty = session.items.length === 0;
  const [tab, setTab] = useState<Tab | undefined>('Layers');
  const isDragging = useDroppedFiles((reading) => reading.then((files) => receive(session, files)).catch(session.fail));
  const timeExtent = useTimeExtent(session);

  // On a phone the panel covers much of the map, so it makes way when there is something new to see.
  useLayoutEffect(() => {
    if (isPhone() && (!isEmpty || tool)) setTab(undefined);
  }, [isEmpty, tool]);
  useLayoutEffect(() => {
    if (isPhone() && (selection || balloon)) setTab(undefined);
  }, [selection, balloon]);

  useLayoutEffect(() => {
    if (!isOnGlobe) session.use(undefined);
  }, [isOnGlobe]);

  useLayoutEffect(() => {
    viewer.balloon.margins = isNarrow() ? NARROW_MARGINS : { ...WIDE_MARGINS, ...(!tab && { top: 104, left: 0 }) };
  }, [tab]);

  const title = isEmpty ? 'Terrella' : `${shortName(session.items[0].name)} – Terrella`;
  useLayoutEffect(() => {
    document.title = title;
  }, [title]);

  useListeners(
    (options) => {
      const closeTopmost = ({ key, defaultPrevented }: KeyboardEvent) => {
        if (key !== 'Escape' || defaultPrevented || document.querySelector('dialog[open]')) return;
        if (viewer.balloon.content) viewer.balloon.close();
        else if (session.tool) session.use(undefined);
        else if (session.selection) session.select(undefined);
        else setTab(undefined);
        viewer.canvas.focus();
      };
      addEventListener('keydown', closeTopmost, options);
    },
    [session],
  );

  return (
    <>
      <h1 class="unseen">Terrella</h1>
      <Loading session={session} />
      <SidePanel session={session} tab={tab} onTab={setTab} />
      {selection && <Properties session={session} selection={selection} />}
      <div class="dock">
        <Notices session={session} />
        {tool && <ToolCard key={tool.name} session={session} tool={tool} />}
        {!isOnGlobe && <SceneControls session={session} />}
        {timeExtent && isOnGlobe && <TimeSlider session={session} extent={timeExtent} />}
      </div>
      {isOnGlobe && <Navigation viewer={viewer} />}
      {isOnGlobe && (
        <footer class="status">
          <ScaleBar viewer={viewer} />
          <Readout viewer={viewer} />
          <small>{viewer.credits.join(' · ')}</small>
        </footer>
      )}
      <div class={session.placeTaker ? 'crosshair is-asking' : 'crosshair'} />
      {isDragging && <div class="drop">Drop to open</div>}
    </>
  );
}

export async function runPage(element: HTMLElement, session: Session, launch: Launch): Promise<void> {
  watchPointing(session);
  const started = start(session, launch, viewInAddress(session));
  render(<Page session={session} />, element);
  await started;
  followAddress(session);
}

export function showFailure(element: HTMLElement, message: string): void {
  render(
    <div class="card failure" role="alert">
      <h1>Terrella cannot start</h1>
      <p>{message}</p>
    </div>,
    element,
  );
}
