import type { Demo } from '../demo.js';
import type { Run } from '../stage/run.js';
import { element, setText, showError, showNotice } from './page.js';
import { listenForClicks, listenForHover, type Tool } from './pointer.js';

const HINTS: Record<Tool, string> = {
  order: 'Click soldiers to choose among them, and the ground to send them there.',
  send: 'Click the ground to send everyone there.',
  inspect: 'Click someone to see how they choose their way.',
  crate: 'Click the ground to drop a crate, or a crate to take it away.',
  build: 'Click the ground to build a footbridge, or a footbridge to knock it down.',
  walk: 'Click the ground to walk straight there.',
};
const OFFERS: Record<Tool, (run: Run) => boolean> = {
  order: ({ activity }) => activity.command !== undefined,
  send: ({ activity }) => activity.errands !== undefined,
  inspect: () => true,
  crate: () => true,
  build: ({ stage }) => stage.scenery.bakeWith !== undefined,
  walk: ({ player }) => player !== undefined,
};
const CAMERA_HINT = ' Drag to turn, right-drag to move, scroll to zoom.';
const LEGEND = 'Green: wanted velocity. Orange: chosen. Red: ruled out or costly. Yellow rings: neighbours.';
const TOOLS = Object.keys(HINTS) as Tool[];

/** Returns a function that brings the buttons up to date. */
export function setUpToolbar(demo: Demo): () => void {
  const { state } = demo;
  const hasMouse = matchMedia('(pointer: fine) and (min-width: 700px)').matches;
  let chosen: Tool = 'send';
  const isOffered = (tool: Tool): boolean => demo.runs.length > 0 && OFFERS[tool](demo.runs[0]);
  const currentTool = (): Tool => [chosen, 'order' as const].find(isOffered) ?? 'inspect';

  function update(): void {
    const first = demo.runs.at(0);
    setText(element('pause'), state.paused ? 'Play' : 'Pause');
    setText(element('gate'), state.gateClosed ? 'Open gate' : 'Close gate');
    setText(
      element('hint'),
      state.selected !== undefined && currentTool() === 'inspect'
        ? LEGEND
        : HINTS[currentTool()] + (hasMouse ? CAMERA_HINT : ''),
    );
    element('gate').hidden = !first?.stage.scenery.gate;
    element('strike').hidden = element('formation').hidden = !first?.activity.command;
    setText(element('formation'), `Formation: ${first?.activity.command?.formation ?? ''}`);
    element('dismiss').hidden = !first?.activity.errands?.meetingPlace;
    element('settings').ariaExpanded = String(!element('panel').hidden);
    for (const tool of TOOLS) {
      element(tool).hidden = !isOffered(tool);
      element(tool).ariaPressed = String(tool === currentTool());
    }
  }

  const actions: Record<string, () => unknown> = {
    ...Object.fromEntries(TOOLS.map((tool) => [tool, () => (chosen = tool)])),
    pause: () => (state.paused = !state.paused),
    step: () => demo.step(),
    reset: () => demo.restart().catch(showError),
    gate() {
      state.gateClosed = !state.gateClosed;
      demo.applyGate();
    },
    strike: () => demo.strike(),
    formation() {
      for (const { activity } of demo.runs) activity.command?.nextFormation();
    },
    dismiss() {
      for (const { activity } of demo.runs) activity.errands?.resume();
      demo.stale = true;
    },
    settings: () => (element('panel').hidden = !element('panel').hidden),
    'notice-close': () => showNotice(''),
  };
  for (const [id, action] of Object.entries(actions)) {
    element(id).addEventListener('click', () => {
      action();
      update();
    });
  }
  listenForHover(element<HTMLCanvasElement>('canvas'), demo, currentTool);
  listenForClicks(element<HTMLCanvasElement>('canvas'), demo, currentTool);
  return update;
}
