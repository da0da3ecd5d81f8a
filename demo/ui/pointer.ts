// What a click on the picture does.
import { CreatePickingRay, PickWithRay, type Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { Point } from 'bitecs-crowd';
import type { Demo } from '../demo.js';
import type { Run } from '../stage/run.js';
import { showError } from './page.js';

export type Tool = 'order' | 'send' | 'inspect' | 'crate' | 'build' | 'walk';

/** A pointer that moves further, in pixels, is turning the camera. */
const CLICK_SLACK = 6;

function groundUnder({ stage, crowd }: Run, ray: Ray): Point | undefined {
  const hit = PickWithRay(stage.scene, ray, (mesh) => stage.scenery.ground.includes(mesh))?.pickedPoint;
  return hit ? crowd.nearestPoint(hit, 12) : undefined;
}

function toggleCrate(runs: readonly Run[], clicked: Run, ray: Ray): void {
  const hit = PickWithRay(clicked.stage.scene, ray, (mesh) => clicked.crates.indexOf(mesh) >= 0);
  const index = clicked.crates.indexOf(hit?.pickedMesh ?? null);
  const point = groundUnder(clicked, ray);
  for (const { crates } of runs) {
    if (index >= 0) crates.remove(index);
    else if (point) crates.drop(point);
  }
}

function toggleFootbridge(runs: readonly Run[], clicked: Run, ray: Ray): void {
  const hit = PickWithRay(clicked.stage.scene, ray, (mesh) => clicked.footbridges.indexOf(mesh) >= 0);
  const index = clicked.footbridges.indexOf(hit?.pickedMesh ?? null);
  const point = groundUnder(clicked, ray);
  for (const { footbridges } of runs) {
    if (index >= 0) footbridges.knockDown(index).catch(showError);
    else if (point) footbridges.build(point, clicked.stage.camera.alpha).catch(showError);
  }
}

function useTool(tool: Tool, { runs, state }: Demo, clicked: Run, ray: Ray): void {
  if (tool === 'crate') return toggleCrate(runs, clicked, ray);
  if (tool === 'build') return toggleFootbridge(runs, clicked, ray);
  const point = groundUnder(clicked, ray);
  if (tool === 'inspect') {
    // People are small targets, so a near miss counts.
    state.selected = clicked.view.pickWithRay(ray) ?? (point && clicked.crowd.agentsNear(point, 1.2)[0]);
    return;
  }
  if (tool === 'order') {
    const entity = clicked.view.pickWithRay(ray);
    for (const { activity } of runs) activity.command?.click(entity, point);
    return;
  }
  if (!point) return;
  for (const { activity, player } of runs) {
    if (tool === 'send') activity.errands?.sendAll(point);
    else if (player) player.target = point;
  }
}

function runUnder(canvas: HTMLCanvasElement, demo: Demo, x: number, y: number): Run | undefined {
  const along = demo.stacked ? y / canvas.clientHeight : x / canvas.clientWidth;
  return demo.runs[Math.floor(along * demo.runs.length)];
}

const rayThrough = ({ stage }: Run, x: number, y: number): Ray =>
  CreatePickingRay(stage.scene, x, y, null, stage.camera);

/** Shows the way that an order would take. */
export function listenForHover(canvas: HTMLCanvasElement, demo: Demo, currentTool: () => Tool): void {
  function hoverOver(point: Point | undefined): void {
    for (const { activity } of demo.runs) if (activity.command) activity.command.hover = point;
    demo.stale = true;
  }
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    const run = runUnder(canvas, demo, offsetX, offsetY);
    if (run && currentTool() === 'order') hoverOver(groundUnder(run, rayThrough(run, offsetX, offsetY)));
  });
  canvas.addEventListener('pointerleave', () => currentTool() === 'order' && hoverOver(undefined));
}

export function listenForClicks(canvas: HTMLCanvasElement, demo: Demo, currentTool: () => Tool): void {
  let press: PointerEvent | undefined;
  // A second finger makes it a pinch.
  canvas.addEventListener(
    'pointerdown',
    (event) => (press = event.isPrimary && event.button === 0 ? event : undefined),
  );
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  canvas.addEventListener('pointerup', ({ offsetX, offsetY }) => {
    const isClick = press && Math.hypot(offsetX - press.offsetX, offsetY - press.offsetY) <= CLICK_SLACK;
    press = undefined;
    const run = runUnder(canvas, demo, offsetX, offsetY);
    if (!isClick || !run) return;
    try {
      useTool(currentTool(), demo, run, rayThrough(run, offsetX, offsetY));
    } catch (error) {
      showError(error);
    }
    demo.stale = true;
  });
}
