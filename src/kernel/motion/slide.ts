// Moving a point over the navmesh, along the walls that it meets.
import { dot, least, length, most, TINY } from '../core/math';
import { clampedX, clampedZ, clampToPolygon, skin } from '../navmesh/locate';
import { edgeAt, insideness, passableCost, polygonAt } from '../navmesh/mesh';
import { castRay, rayPolygon, rayWall } from '../navmesh/ray';
import { Agent } from '../state/agent';

const MAX_SLIDES = 3;

// Where the last slide ended, and the inward normal of the first wall that it met, or zero.
export let slidX: f32 = 0;
export let slidZ: f32 = 0;
export let slidPolygon: i32 = 0;
export let wallNormalX: f32 = 0;
export let wallNormalZ: f32 = 0;

function contains(polygonIndex: i32, x: f32, z: f32): bool {
  const polygon = polygonAt(polygonIndex);
  let depth: f32 = 1;
  for (let index = polygon.firstEdge, end = index + polygon.edgeCount; index < end; index++) {
    depth = least(depth, insideness(edgeAt(index), x, z));
  }
  return depth > 0;
}

function settleInPolygon(): void {
  clampToPolygon(slidPolygon, slidX, slidZ);
  slidX = clampedX;
  slidZ = clampedZ;
}

export function slide(agent: Agent, stepX: f32, stepZ: f32): void {
  slidX = agent.motion.x + stepX;
  slidZ = agent.motion.z + stepZ;
  slidPolygon = agent.motion.polygon;
  wallNormalX = wallNormalZ = 0;
  if (contains(slidPolygon, slidX, slidZ)) return;

  slidX = agent.motion.x;
  slidZ = agent.motion.z;
  const maxCost = passableCost(agent.settings.filter, agent.motion.polygon);
  for (let round = 0; round < MAX_SLIDES; round++) {
    const part = castRay(slidPolygon, slidX, slidZ, stepX, stepZ, agent.settings.filter, maxCost);
    slidX += stepX * part;
    slidZ += stepZ * part;
    slidPolygon = rayPolygon;
    if (rayWall < 0) break;
    const wall = edgeAt(rayWall);
    const size = length(wall.endX - wall.startX, wall.endZ - wall.startZ) + TINY;
    const normalX = (wall.startZ - wall.endZ) / size;
    const normalZ = (wall.endX - wall.startX) / size;
    if (round === 0) {
      wallNormalX = normalX;
      wallNormalZ = normalZ;
    }
    // What is left of the step goes along the wall, from just inside it and slightly away.
    const margin = skin(slidX, slidZ) / 4;
    slidX += normalX * margin;
    slidZ += normalZ * margin;
    settleInPolygon();
    const into = most(-dot(stepX, stepZ, normalX, normalZ), 0);
    stepX = (stepX + normalX * into) * (1 - part);
    stepZ = (stepZ + normalZ * into) * (1 - part);
  }
  settleInPolygon();
}
