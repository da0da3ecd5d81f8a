import type { CrowdComponents, VectorStore } from './index.js';

/** New, zeroed stores for entity ids below `length`, around the ones that the game brings. */
export function createComponents(
  length: number,
  given: { Position?: VectorStore; Velocity?: VectorStore },
): CrowdComponents {
  const floats = (): Float32Array => new Float32Array(length);
  const integers = (): Uint32Array => new Uint32Array(length);
  const vectors = (): CrowdComponents['Goal'] => ({ x: floats(), y: floats(), z: floats() });
  return Object.freeze({
    Position: given.Position ?? vectors(),
    Velocity: given.Velocity ?? vectors(),
    Goal: vectors(),
    PersonalSpace: { distance: floats() },
    Body: { radius: floats(), height: floats() },
    Locomotion: {
      speed: floats(),
      maxSpeed: floats(),
      acceleration: floats(),
      arrivalDistance: floats(),
      turnRate: floats(),
      filter: integers(),
    },
    Avoidance: {
      model: integers(),
      priority: floats(),
      layers: integers(),
      mask: integers(),
      decisionInterval: floats(),
    },
    Status: { state: integers(), remainingDistance: floats() },
    PreviousPosition: vectors(),
    Facing: { x: floats(), z: floats() },
    Steering: { x: floats(), z: floats() },
    Follow: { target: integers(), distance: floats(), surround: integers() },
    Face: { target: integers(), x: floats(), z: floats() },
    Formation: {
      group: integers(),
      style: integers(),
      slotX: floats(),
      slotZ: floats(),
      ahead: floats(),
      aside: floats(),
      facingX: floats(),
      facingZ: floats(),
    },
    Waypoints: { index: integers(), loop: new Uint8Array(length) },
    Paused: {},
    HoldGround: {},
    Kinematic: {},
    PhysicsDriven: {},
  });
}
