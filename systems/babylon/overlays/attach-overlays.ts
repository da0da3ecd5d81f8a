import type { Scene } from '@babylonjs/core/scene.js';
import { checkInteger, checkKeys, describe, LARGEST } from '../../../src/check.js';
import type { Crowd } from '../../api.js';
import { beforeDrawing } from '../before-drawing.js';
import { mainCameraOf } from '../cameras.js';
import { FrameGuard } from '../frame-guard.js';
import { listen } from '../listen.js';
import { agentsInFocus, drawPersonalSpace, drawRoute, drawVelocities } from './agents.js';
import { drawDensity, drawNavMesh } from './ground.js';
import { drawReasoning } from './reasoning.js';
import { RetinaPanel } from './retina.js';
import { Sketch } from './sketch.js';

/** Every overlay is off until it is asked for. */
export interface OverlayOptions {
  /** The walkable surface, with the holes that obstacles cut. */
  navMesh?: boolean;
  /** Each agent's way to its goal, in pink. */
  routes?: boolean;
  /** The preferred velocity in green and the chosen one in orange. */
  velocities?: boolean;
  /** A purple ring round each agent, at the gap that it likes to keep. */
  personalSpace?: boolean;
  /** From blue, sparse, to red at three people a square metre. */
  density?: boolean;
  /** An agent whose route, neighbours, walls and reasoning are drawn, or null for none. */
  selected?: number | null;
  /** How many agents, from the middle of the picture outward, get routes, velocities and personal space. @default 300 */
  maxAgents?: number;
}

/** What `attachOverlays` returns. */
export interface Overlays {
  /** Changes the options that are given. */
  configure(options: OverlayOptions): void;
  /** Takes the overlays out of the scene. Disposing of the scene or the crowd does this too. */
  dispose(): void;
}

type Settings = Required<OverlayOptions>;

const SWITCHES = ['navMesh', 'routes', 'velocities', 'personalSpace', 'density'] as const;

const DEFAULTS: Settings = {
  navMesh: false,
  routes: false,
  velocities: false,
  personalSpace: false,
  density: false,
  selected: null,
  maxAgents: 300,
};

function withOptions(settings: Settings, options: OverlayOptions): Settings {
  checkKeys('attachOverlays()', options, Object.keys(DEFAULTS));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const next: Settings = { ...settings, ...Object.fromEntries(given) };
  for (const name of SWITCHES) {
    if (typeof next[name] !== 'boolean') throw new TypeError(`${name} is ${describe(next[name])}; give true or false.`);
  }
  checkInteger('maxAgents', next.maxAgents, 1, LARGEST);
  if (next.selected !== null) checkInteger('selected', next.selected, 0, LARGEST);
  return next;
}

/** Draws what the crowd is doing and why, on every frame. It changes nothing in the crowd. */
export function attachOverlays(scene: Scene, crowd: Crowd, options: OverlayOptions = {}): Overlays {
  if (!scene?.onBeforeRenderObservable) throw new TypeError(`scene is ${describe(scene)}; give a Babylon Scene.`);
  if (!crowd?.components)
    throw new TypeError(`crowd is ${describe(crowd)}; give the result of \`await createCrowd(…)\`.`);
  let settings = withOptions(DEFAULTS, options);
  const navMesh = new Sketch(scene, 'crowd overlay: navmesh', 1);
  const density = new Sketch(scene, 'crowd overlay: density', 2);
  const agents = new Sketch(scene, 'crowd overlay: agents', 3);
  const reasoning = new Sketch(scene, 'crowd overlay: reasoning', 4);
  const retina = new RetinaPanel(scene, 'crowd overlay: retina');
  const guard = new FrameGuard();
  let drawnRevision: number | undefined;

  function drawGround(): void {
    const revision = settings.navMesh ? crowd.stats.navMeshRevision : undefined;
    if (revision !== drawnRevision) navMesh.redraw(() => settings.navMesh && drawNavMesh(navMesh, crowd));
    drawnRevision = revision;
    density.redraw(() => settings.density && drawDensity(density, crowd));
  }

  function drawAgents(): void {
    const { routes, personalSpace, velocities, maxAgents } = settings;
    if (!routes && !personalSpace && !velocities) return;
    const inFocus = agentsInFocus(crowd, mainCameraOf(scene), maxAgents);
    if (routes) for (const agent of inFocus) drawRoute(agents, crowd, agent);
    if (personalSpace) for (const agent of inFocus) drawPersonalSpace(agents, crowd, agent);
    if (velocities) for (const agent of inFocus) drawVelocities(agents, crowd, agent);
  }

  function drawSelected(): void {
    const { selected } = settings;
    retina.hide();
    if (selected === null || !crowd.hasAgent(selected)) return;
    const inspection = crowd.inspect(selected);
    drawRoute(reasoning, crowd, selected);
    drawReasoning(reasoning, crowd, selected, inspection);
    if (inspection.reasoning.retina) retina.show(inspection.reasoning.retina, crowd.components.Body.radius[selected]);
  }

  function draw(): void {
    if (crowd.disposed) return dispose();
    guard.run('drawing the ground overlays', drawGround);
    guard.run("drawing the agents' overlays", () => agents.redraw(drawAgents));
    guard.run('drawing the selected agent', () => reasoning.redraw(drawSelected));
  }

  // Later than onBeforeRender, so that the crowd and the camera have moved, whichever was attached first.
  const subscriptions = [
    // Once for each camera, but never under a frame graph.
    listen(scene.onBeforeActiveMeshesEvaluationObservable, draw),
    ...beforeDrawing(scene, () => scene.frameGraph && draw()),
  ];

  function dispose(): void {
    for (const unsubscribe of subscriptions) unsubscribe();
    for (const part of [navMesh, density, agents, reasoning, retina]) part.dispose();
  }

  return {
    configure(changes) {
      settings = withOptions(settings, changes);
    },
    dispose,
  };
}
