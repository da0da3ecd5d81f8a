// The overlays that are drawn for each agent.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from '../../../src/math/point.js';
import type { Crowd } from '../../api.js';
import { COLOURS } from './colours.js';
import { LIFT } from './ground.js';
import type { Sketch } from './sketch.js';

/** In radii. */
export const LINE_WIDTH = 0.22;

/** Just above the feet, between the last two ticks, where the character is drawn. */
export function anchorOf(crowd: Crowd, agent: number): Point {
  const { Position, PreviousPosition, Body } = crowd.components;
  const between = (axis: keyof Point): number =>
    PreviousPosition[axis][agent] + (Position[axis][agent] - PreviousPosition[axis][agent]) * crowd.alpha;
  return { x: between('x'), y: between('y') + LIFT * Body.radius[agent], z: between('z') };
}

/** The `count` agents nearest the middle of the picture. */
export function agentsInFocus(crowd: Crowd, camera: Camera | null, count: number): readonly number[] {
  if (!camera || crowd.agents.length <= count) return crowd.agents.slice(0, count);
  const { Position } = crowd.components;
  const view = camera.getViewMatrix();
  const forward = camera.getScene().useRightHandedSystem ? -1 : 1;
  const seen = new Vector3();
  const offAxis = Float32Array.from(crowd.agents, (agent) => {
    Vector3.TransformCoordinatesFromFloatsToRef(Position.x[agent], Position.y[agent], Position.z[agent], view, seen);
    return seen.z * forward > 0 ? seen.x * seen.x + seen.y * seen.y : Infinity;
  });
  const limit = offAxis.slice().sort()[count - 1];
  return crowd.agents.filter((_, index) => offAxis[index] <= limit).slice(0, count);
}

export function drawRoute(sketch: Sketch, crowd: Crowd, agent: number): void {
  const radius = crowd.components.Body.radius[agent];
  let from = anchorOf(crowd, agent);
  for (const { x, y, z } of crowd.routeOf(agent)) {
    const to = { x, y: y + LIFT * radius, z };
    sketch.line(from, to, LINE_WIDTH * radius, COLOURS.route);
    from = to;
  }
}

/** Each arrow is as long as a second's walk. */
export function drawVelocities(sketch: Sketch, crowd: Crowd, agent: number): void {
  const width = LINE_WIDTH * crowd.components.Body.radius[agent];
  const anchor = anchorOf(crowd, agent);
  const { preferred, chosen } = crowd.velocitiesOf(agent);
  // The wider arrow shows round the narrower where the two agree.
  sketch.arrow(anchor, preferred, 1.6 * width, COLOURS.preferred);
  sketch.arrow(anchor, chosen, width, COLOURS.chosen);
}

/** Another body that touches the ring is as near as this agent likes. */
export function drawPersonalSpace(sketch: Sketch, crowd: Crowd, agent: number): void {
  const { Body, PersonalSpace } = crowd.components;
  const radius = Body.radius[agent];
  sketch.ring(
    anchorOf(crowd, agent),
    radius + PersonalSpace.distance[agent],
    LINE_WIDTH * radius,
    COLOURS.personalSpace,
  );
}
