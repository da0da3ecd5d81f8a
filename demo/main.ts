import { Engine } from '@babylonjs/core/Engines/engine.js';
import { Demo } from './demo.js';
import { readState, writeState } from './state.js';
import { listenForFiles } from './ui/files.js';
import { listenForKeys } from './ui/keys.js';
import { element, showError, showNotice } from './ui/page.js';
import { Panel } from './ui/panel.js';
import { updateReadout } from './ui/readout.js';
import { setUpToolbar } from './ui/toolbar.js';

/** Browsers limit how often a page may rewrite its address. */
const PAGE_UPDATE_MILLISECONDS = 350;
const WIDE_SCREEN = '(min-width: 900px)';

function updateAddress(demo: Demo): void {
  const query = writeState(demo.snapshot());
  if (query !== location.search.slice(1)) history.replaceState(null, '', query ? `?${query}` : location.pathname);
}

async function start(): Promise<void> {
  const { state, problems } = readState(location.search);
  showNotice(problems.join('\n'));
  const canvas = element<HTMLCanvasElement>('canvas');
  const engine = new Engine(canvas, true, { limitDeviceRatio: 2 }, true);
  const demo = new Demo(engine, state);
  const panel = new Panel(demo);
  const updateToolbar = setUpToolbar(demo);
  const steerPlayer = listenForKeys(demo);
  listenForFiles(demo, () => panel.rebuild());
  element('panel').hidden = !matchMedia(WIDE_SCREEN).matches;

  // Resizing blanks the canvas, so it waits for the frame that will draw it again.
  let resized = false;
  new ResizeObserver(() => (resized = true)).observe(canvas);

  let pageUpdatedAt = -Infinity;
  engine.runRenderLoop(() => {
    if (resized) {
      resized = false;
      engine.resize();
      demo.layOut();
    }
    steerPlayer();
    const changing = demo.frame(engine.getDeltaTime() / 1000);
    const busy = changing || demo.progress !== undefined;
    const cameToRest = !busy && document.body.ariaBusy === 'true';
    // Not busy means that the picture and the figures are final, which is when a screen reader should read them.
    if (busy !== (document.body.ariaBusy === 'true')) document.body.ariaBusy = String(busy);
    if (!cameToRest && performance.now() - pageUpdatedAt < PAGE_UPDATE_MILLISECONDS) return;
    pageUpdatedAt = performance.now();
    updateReadout(demo);
    updateToolbar();
    updateAddress(demo);
  });

  panel.rebuild();
  await demo.restart({}, state.time);
}

start().catch(showError);
