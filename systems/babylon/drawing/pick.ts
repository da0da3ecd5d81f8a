// Finds the agent that a ray meets first. Each counts as an upright cylinder the size of its character.
import type { Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { Crowd } from '../../api.js';
import type { Cast } from './cast.js';
import type { Character } from './character.js';
import { RECORD, SCALE, X, Y, Z } from './motion.js';

/** How far along the ray it enters a cylinder that stands on the origin, or Infinity. `x`, `y`, `z` is the ray's start. */
function entry(x: number, y: number, z: number, { direction }: Ray, radius: number, height: number): number {
  // A tiny slope stands in for none, so that level and upright rays need no case of their own.
  const flat = direction.x * direction.x + direction.z * direction.z || 1e-20;
  const rise = direction.y || 1e-20;
  const nearest = -(x * direction.x + z * direction.z) / flat;
  const halfChord = Math.sqrt(nearest * nearest - (x * x + z * z - radius * radius) / flat);
  const enters = Math.max(0, nearest - halfChord, Math.min(-y / rise, (height - y) / rise));
  const leaves = Math.min(nearest + halfChord, Math.max(-y / rise, (height - y) / rise));
  return enters <= leaves ? enters : Infinity;
}

/** `ray` is in the crowd's space. */
export function pickAgent(ray: Ray, crowd: Crowd, cast: Cast, characters: readonly Character[]): number | undefined {
  const { records } = cast.motion;
  const { Body } = crowd.components;
  const { x, y, z } = ray.origin;
  let picked: number | undefined;
  let nearest = ray.length;
  for (const id of crowd.agents) {
    const hero = cast.heroOf(id);
    if (!cast.hasStarted(id) || (cast.looks.hidden[id] && !hero)) continue;
    const at = id * RECORD;
    const shape = hero?.measurements ?? characters[cast.looks.character[id]];
    const radius = shape.halfWidth * records[at + SCALE] || Body.radius[id];
    const height = shape.height * records[at + SCALE] || Body.height[id];
    const distance = entry(x - records[at + X], y - records[at + Y], z - records[at + Z], ray, radius, height);
    if (distance < nearest) {
      nearest = distance;
      picked = id;
    }
  }
  return picked;
}
