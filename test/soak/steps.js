// Runs in the page: what a long day with a viewer does to it, in an order that a seed decides.
import { seededRandom } from '/dist/node/atlas/random.js';

const PROJECTIONS =
  'globe globe globe mercator equirectangular sinusoidal utm:32n ups:north polar-equidistant:south EPSG:3035';
const MOST_SHOWN = 6;
const HOME = { lat: 40.2, lon: 10.2, range: 60_000, heading: 0, tilt: 0 };

export function startSoak({ viewer, terrella, seed, sources, loser }) {
  const random = seededRandom(seed);
  const between = (low, high) => low + random() * (high - low);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const nearHome = () => ({ lat: between(40, 40.4), lon: between(10, 10.4) });
  const positions = (count) => Array.from({ length: count }, nearHome).flatMap(({ lat, lon }) => [lon, lat]);
  const nextEvent = (name) =>
    new Promise((resolve) => viewer.canvas.addEventListener(name, () => setTimeout(resolve), { once: true }));

  // The atlas lets 43 MiB of icons linger. With a fixed stock of them, it levels off long before that.
  const icons = Array.from({ length: 12 }, () => {
    const side = Math.round(between(4, 90));
    const canvas = new OffscreenCanvas(side, side);
    Object.assign(canvas.getContext('2d'), { fillStyle: `hsl(${between(0, 360)} 90% 50%)` }).fillRect(0, 0, side, side);
    return canvas;
  });

  function destination() {
    const place =
      random() < 0.75 ? nearHome() : { lat: pick([-90, 90, between(-90, 90)]), lon: pick([180, between(-180, 180)]) };
    return { ...place, range: 10 ** between(2.5, 7.4), heading: between(0, 360), tilt: pick([0, between(0, 85)]) };
  }

  const [kinds, everAdded, opening] = [new Set(), [], new Set()];
  const shown = () => [...viewer.layers, ...viewer.elevation.models];
  const note = (added) => {
    kinds.add(added.kind ?? 'elevation');
    everAdded.push(new WeakRef(added));
  };
  const drop = (item) => {
    if (!(item instanceof terrella.Layer)) viewer.elevation.remove(item);
    item.dispose();
  };

  // Nothing waits for a file, so the steps that follow meet it half open.
  const open = (source) => () => {
    const task = viewer.open(source, { position: nearHome(), scale: 2000 }).then(({ layers, elevation }) => {
      [...layers, ...elevation].forEach(note);
      opening.delete(task);
    });
    opening.add(task);
  };
  const add = (make) => () => note(viewer.layers.add(make(), Math.floor(random() * viewer.layers.length)));
  const additions = [
    ...sources.map(open),
    add(() => new terrella.MarkerLayer({ positions: positions(pick([3, 2000])), icons: [pick(icons)] })),
    add(
      () => new terrella.LabelLayer({ positions: positions(30), text: (index) => `${index}.${everAdded.length % 2}` }),
    ),
    add(() => new terrella.GraticuleLayer()),
    add(
      () => new terrella.HtmlPanel({ html: '<b>Camp</b>', frameSize: { width: 40, height: 20 }, position: nearHome() }),
    ),
  ];
  let added = 0;

  const actions = [
    ...Array(5).fill(() => viewer.camera.set(destination())),
    ...Array(3).fill(() => viewer.camera.set({ heading: viewer.camera.heading + 7, range: viewer.camera.range * 0.8 })),
    ...Array(4).fill(() =>
      shown().length < MOST_SHOWN ? additions[added++ % additions.length]() : drop(pick(shown())),
    ),
    () => shown().length > 0 && drop(pick(shown())),
    () => void viewer.camera.flyTo(destination(), { duration: 200 }),
    () => Object.assign(viewer, { projection: pick(PROJECTIONS.split(' ')) }),
    () => Object.assign(viewer, { exaggeration: pick([0, 1, 5]), shading: random() < 0.5, wrap: random() < 0.8 }),
    () => Object.assign(viewer, { time: pick([undefined, { start: 0, end: between(0, 2e12) }]) }),
    () => Object.assign(pick([...viewer.layers]) ?? {}, { visible: random() < 0.8, opacity: pick([1, random()]) }),
    () => [...viewer.layers].find(({ kind }) => kind === 'markers')?.set(0, { ...nearHome(), icon: pick(icons) }),
    () => (viewer.balloon.content ? viewer.balloon.close() : void viewer.balloon.open({ html: 'Here' }, nearHome())),
    () => [viewer.pick(between(0, 96), between(0, 64)), viewer.pickFeature(between(0, 96), between(0, 64))],
  ];

  const gl = viewer.canvas.getContext('webgl2');
  const glErrors = [];
  let mostGpuBytes = 0;
  viewer.on('frame', ({ gpuBytes }) => {
    mostGpuBytes = Math.max(mostGpuBytes, gpuBytes);
  });

  async function step() {
    pick(actions)();
    // Frames are drawn in software, and are most of the cost. So changes come in bursts, as they do between two frames.
    const luck = random();
    if (luck > 0.2) return;
    if (luck < 0.01) await viewer.idle();
    else if (luck < 0.05) viewer.redraw();
    else await new Promise((resolve) => setTimeout(resolve));
    // This waits for the GPU too, so that frames cannot pile up.
    const error = gl.getError();
    if (error && error !== gl.CONTEXT_LOST_WEBGL) glErrors.push(error);
  }

  /** The steps go on while the context is away. */
  async function loseContext() {
    const lost = nextEvent('webglcontextlost');
    loser.loseContext();
    pick(actions)();
    await lost;
    for (let count = 0; count < 3; count++) [pick(actions)(), viewer.redraw()];
    const restored = nextEvent('webglcontextrestored');
    loser.restoreContext();
    await restored;
  }

  /** Ends as it began: with nothing open, and the same view. */
  return async function round(steps, losses) {
    for (let count = 1; count <= steps; count++) {
      await step();
      if (losses > 0 && count % Math.ceil(steps / (losses + 1)) === 0 && count < steps) await loseContext();
    }
    await Promise.all(opening);
    shown().forEach(drop);
    viewer.balloon.close();
    await Object.assign(viewer, { projection: 'globe', exaggeration: 1, shading: false, wrap: true }).idle();
    viewer.camera.set(HOME);
    await viewer.idle();
    window.countKept = () => everAdded.flatMap((item) => item.deref() ?? []).map(({ kind = 'elevation' }) => kind);
    return { kinds: [...kinds].sort(), glErrors, mostGpuBytes, frames: viewer.stats.frames };
  };
}
