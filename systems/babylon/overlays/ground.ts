// The overlays that cover the ground: the navmesh, and the density of the crowd.
import type { Point } from '../../../src/math/point.js';
import type { Crowd } from '../../api.js';
import { COLOURS, heat } from './colours.js';
import type { Sketch } from './sketch.js';

/** In radii, as are the other lengths here: how far above the feet an overlay floats, to clear uneven ground. */
export const LIFT = 0.3;
const EDGE_WIDTH = 0.25;
/** 1.5 m for people. */
const DENSITY_SPACING = 6;
/** The part of the ground under bodies that is drawn red: three people a square metre. */
const FULL_COVER = 0.6;

export function drawNavMesh(sketch: Sketch, crowd: Crowd): void {
  if (!crowd.navMesh) return;
  const { agentRadius, agentHeight } = crowd.navMesh;
  // A navmesh baked for points has no radius to take a scale from.
  const radius = agentRadius || agentHeight / 8;
  const { positions, indices } = crowd.navMeshGeometry();
  for (let at = 0; at < indices.length; at += 3) {
    const corners = Array.from(indices.subarray(at, at + 3), (vertex) => ({
      x: positions[3 * vertex],
      y: positions[3 * vertex + 1] + LIFT * radius,
      z: positions[3 * vertex + 2],
    }));
    sketch.polygon(corners, COLOURS.navMesh);
    corners.forEach((from, side) =>
      sketch.line(from, corners[(side + 1) % 3], EDGE_WIDTH * radius, COLOURS.navMeshEdge),
    );
  }
}

interface DensityNode {
  column: number;
  row: number;
  floor: number;
  /** The area of the bodies nearby, each weighted by its nearness. */
  area: number;
  /** Their heights, summed with the same weights. */
  areaTimesY: number;
}

const CELL_CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
] as const;
const CELL_TRIANGLES = [0, 1, 2, 0, 2, 3];

/** Columns and rows repeat after 2^20, far beyond any level. */
const keyOf = (column: number, row: number, floor: number): number =>
  (floor * 0x100000 + (row & 0xfffff)) * 0x100000 + (column & 0xfffff);

/** Shares each body among the four grid nodes around it. Only nodes near someone exist. */
function spreadBodies(crowd: Crowd, spacing: number, storey: number): Map<number, DensityNode> {
  const { Position, Body } = crowd.components;
  const nodes = new Map<number, DensityNode>();
  for (const agent of crowd.agents) {
    const x = Position.x[agent] / spacing;
    const z = Position.z[agent] / spacing;
    const floor = Math.round(Position.y[agent] / storey);
    for (const [right, up] of CELL_CORNERS) {
      const column = Math.floor(x) + right;
      const row = Math.floor(z) + up;
      const area = Math.PI * Body.radius[agent] ** 2 * (1 - Math.abs(x - column)) * (1 - Math.abs(z - row));
      if (!(area > 0)) continue;
      const key = keyOf(column, row, floor);
      let node = nodes.get(key);
      if (!node) nodes.set(key, (node = { column, row, floor, area: 0, areaTimesY: 0 }));
      node.area += area;
      node.areaTimesY += area * Position.y[agent];
    }
  }
  return nodes;
}

export function drawDensity(sketch: Sketch, crowd: Crowd): void {
  const mean = (values: Float32Array): number =>
    crowd.agents.reduce((sum, agent) => sum + values[agent], 0) / crowd.agents.length;
  const radius = mean(crowd.components.Body.radius);
  const spacing = DENSITY_SPACING * radius;
  const nodes = spreadBodies(crowd, spacing, mean(crowd.components.Body.height));
  const drawn = new Set<number>();

  const drawCell = (column: number, row: number, beside: DensityNode): void => {
    for (const corner of CELL_TRIANGLES) {
      const [right, up] = CELL_CORNERS[corner];
      const node = nodes.get(keyOf(column + right, row + up, beside.floor));
      const level = (node?.area ?? 0) / spacing ** 2 / FULL_COVER;
      const { area, areaTimesY } = node ?? beside;
      const point: Point = {
        x: (column + right) * spacing,
        y: areaTimesY / area + LIFT * radius,
        z: (row + up) * spacing,
      };
      sketch.vertex(point, heat(level, Math.min(8 * level, 0.7)));
    }
  };
  for (const node of nodes.values()) {
    for (const [left, down] of CELL_CORNERS) {
      const key = keyOf(node.column - left, node.row - down, node.floor);
      if (!drawn.has(key)) drawCell(node.column - left, node.row - down, node);
      drawn.add(key);
    }
  }
}
