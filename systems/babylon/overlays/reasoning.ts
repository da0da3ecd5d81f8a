// One agent's decision, drawn on the ground around it: each velocity lies where it would lead in a second.
import type { Reasoning } from '../../../src/avoidance/reasoning.js';
import type { PlaneVector, Point } from '../../../src/math/point.js';
import type { Crowd, Inspection } from '../../api.js';
import { anchorOf, LINE_WIDTH } from './agents.js';
import { COLOURS, heat, rankAmong, withOpacity } from './colours.js';
import { circle, type Sketch, shifted } from './sketch.js';

const FORCE_COLOURS = {
  goal: [0.6, 1, 0.6, 1],
  wall: COLOURS.wall,
  agent: COLOURS.forbidden,
  noise: [0.8, 0.8, 0.8, 1],
} as const;

/** The disc of velocities up to the agent's top speed. */
interface VelocityDisc {
  centre: Point;
  radius: number;
  outline: PlaneVector[];
  lineWidth: number;
}

const dot = (a: PlaneVector, b: PlaneVector): number => a.x * b.x + a.z * b.z;
const negated = ({ x, z }: PlaneVector): PlaneVector => ({ x: -x, z: -z });
const turned = ({ x, z }: PlaneVector): PlaneVector => ({ x: -z, z: x });

/** The part of a convex polygon on the normal's side of the point. */
function clip(polygon: readonly PlaneVector[], point: PlaneVector, normal: PlaneVector): PlaneVector[] {
  const depth = (corner: PlaneVector): number => dot(corner, normal) - dot(point, normal);
  return polygon.flatMap((from, side) => {
    const to = polygon[(side + 1) % polygon.length];
    const kept = depth(from) >= 0 ? [from] : [];
    if (depth(from) >= 0 === depth(to) >= 0) return kept;
    const part = depth(from) / (depth(from) - depth(to));
    return [...kept, { x: from.x + (to.x - from.x) * part, z: from.z + (to.z - from.z) * part }];
  });
}

function drawForbidden(sketch: Sketch, disc: VelocityDisc, region: readonly PlaneVector[]): void {
  const corners = region.map((corner) => shifted(disc.centre, corner));
  sketch.polygon(corners, withOpacity(COLOURS.forbidden, 0.2));
  corners.forEach((from, side) =>
    sketch.line(from, corners[(side + 1) % corners.length], disc.lineWidth / 3, COLOURS.forbidden),
  );
}

function insideCone(outline: readonly PlaneVector[], { apex, right, left }: Reasoning['cones'][number]): PlaneVector[] {
  // The left leg is the right one turned from x toward z, by at most half a turn.
  return clip(clip(outline, apex, turned(right)), apex, negated(turned(left)));
}

function drawSamples(sketch: Sketch, disc: VelocityDisc, samples: Reasoning['samples']): void {
  const rankOf = rankAmong(samples.map(({ cost }) => cost));
  const spot = circle(Math.min(disc.lineWidth, (0.5 * disc.radius) / Math.sqrt(samples.length)), 6);
  for (const { velocity, cost } of samples) {
    const centre = shifted(disc.centre, velocity);
    sketch.polygon(
      spot.map((corner) => shifted(centre, corner)),
      heat(rankOf(cost), 0.95),
    );
  }
}

/** The strongest reaches the rim, and the others are in proportion. */
function drawForces(sketch: Sketch, disc: VelocityDisc, forces: Reasoning['forces']): void {
  const strongest = Math.max(0, ...forces.map(({ force }) => Math.hypot(force.x, force.z)));
  if (strongest === 0) return;
  const scale = disc.radius / strongest;
  for (const { force, source } of forces) {
    sketch.arrow(disc.centre, { x: force.x * scale, z: force.z * scale }, disc.lineWidth * 0.7, FORCE_COLOURS[source]);
  }
}

function drawPerceived(sketch: Sketch, crowd: Crowd, disc: VelocityDisc, { neighbours, walls }: Inspection): void {
  for (const { start, end } of walls) sketch.line(start, end, disc.lineWidth, COLOURS.wall);
  for (const neighbour of neighbours) {
    const radius = crowd.components.Body.radius[neighbour];
    sketch.ring(anchorOf(crowd, neighbour), radius + disc.lineWidth, disc.lineWidth, COLOURS.neighbour);
  }
}

export function drawReasoning(sketch: Sketch, crowd: Crowd, agent: number, inspection: Inspection): void {
  const { Body, Locomotion } = crowd.components;
  const radius = Locomotion.maxSpeed[agent];
  const lineWidth = LINE_WIDTH * Body.radius[agent];
  const disc = { centre: anchorOf(crowd, agent), radius, outline: circle(radius, 48), lineWidth };
  const { halfPlanes, cones, samples, forces } = inspection.reasoning;

  sketch.polygon(
    disc.outline.map((corner) => shifted(disc.centre, corner)),
    COLOURS.velocities,
  );
  for (const { point, normal } of halfPlanes) drawForbidden(sketch, disc, clip(disc.outline, point, negated(normal)));
  for (const cone of cones) drawForbidden(sketch, disc, insideCone(disc.outline, cone));
  drawSamples(sketch, disc, samples);
  drawForces(sketch, disc, forces);
  drawPerceived(sketch, crowd, disc, inspection);
  sketch.ring(disc.centre, Body.radius[agent] + lineWidth, lineWidth, COLOURS.selected);
  sketch.arrow(disc.centre, inspection.preferred, 1.6 * lineWidth, COLOURS.preferred);
  sketch.arrow(disc.centre, inspection.chosen, lineWidth, COLOURS.chosen);
}
