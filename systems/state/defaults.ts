import { REFERENCE_RADIUS } from '../../src/kernel/constants.js';
import { insetOf } from '../../src/navmesh/nav-mesh-data.js';
import type { NavMesh } from '../../src/navmesh/types.js';
import type { AgentSettings } from '../api.js';

export const NUMERIC_SETTINGS = [
  'radius',
  'height',
  'speed',
  'maxSpeed',
  'acceleration',
  'personalSpace',
  'arrivalDistance',
  'priority',
  'layers',
  'mask',
] as const;

export type NumericSettings = Record<(typeof NUMERIC_SETTINGS)[number], number>;

/** Squares of sizes must not vanish in 32-bit floats. */
export const SMALLEST = 1e-4;
const WALKING_SPEED = 1.3;

/** recast-navigation's own defaults bake for no radius and for a headroom that is nobody's height. */
function headroomOf(navMesh: NavMesh | undefined, radius: number): number {
  return navMesh && (insetOf(navMesh) > 0 || navMesh.agentHeight >= 2 * radius) ? navMesh.agentHeight : Infinity;
}

/** The defaults for an agent with the given radius and speeds. */
export function defaultSettings(navMesh: NavMesh | undefined, given: AgentSettings): NumericSettings {
  const radius = given.radius ?? ((navMesh && insetOf(navMesh)) || REFERENCE_RADIUS);
  const speed = given.speed ?? Math.min(WALKING_SPEED, given.maxSpeed ?? Infinity);
  // One that is given no speed must still be able to step aside, and to walk once it is given one.
  const pace = speed || (WALKING_SPEED * radius) / REFERENCE_RADIUS;
  return {
    radius,
    height: Math.min(7.2 * radius, headroomOf(navMesh, radius)),
    speed,
    maxSpeed: 1.5 * speed,
    acceleration: Math.max(6 * pace, SMALLEST),
    personalSpace: 0.8 * radius,
    arrivalDistance: 0.4 * radius,
    priority: 1,
    layers: 1,
    mask: 0xffffffff,
  };
}
