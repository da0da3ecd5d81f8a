// Babylon's IAgentParameters as the crowd's settings.
import type { IAgentParameters } from '@babylonjs/core/Navigation/INavigationEngine.js';
import { checkRange, describe } from '../../src/check.js';
import type { AgentSettings } from '../api.js';
import { SMALLEST } from '../state/settings-table.js';

/** What Babylon's crowd takes for those that are left out. A `reachRadius` of 0 stands for the radius. */
export const DEFAULT_PARAMETERS = {
  radius: 0.5,
  height: 1,
  maxSpeed: 6,
  maxAcceleration: 20,
  separationWeight: 0,
  reachRadius: 0,
};

export type AgentParameters = typeof DEFAULT_PARAMETERS;

/** Stands in for anything larger, Infinity too. */
const BOUNDLESS = 1e5;
/** Of the widest body: a point has too little size for the crowd's distances, which are all in radii. */
const NARROWEST = 1 / 32;

/** `earlier` with the parameters that are given. */
export function mergeParameters(earlier: AgentParameters, given: Partial<IAgentParameters>): AgentParameters {
  if (typeof given !== 'object' || given === null) {
    throw new TypeError(`parameters is ${describe(given)}; give an object such as { radius: 0.3, maxSpeed: 2 }.`);
  }
  const merged = { ...earlier };
  for (const name of Object.keys(earlier) as (keyof AgentParameters)[]) {
    const least = name === 'separationWeight' ? -Infinity : 0;
    const value = checkRange(name, given[name] ?? earlier[name], least, Infinity);
    merged[name] = Math.min(Math.max(value, 0), BOUNDLESS);
  }
  return merged;
}

/** Babylon's games hold an agent still by giving it no speed. */
export const isFrozen = ({ maxSpeed, maxAcceleration }: AgentParameters): boolean =>
  maxSpeed === 0 || maxAcceleration === 0;

/** A body is at most `widest`, so that it passes every gap. What it lacks, it keeps from others as personal space. */
export function toSettings(parameters: AgentParameters, widest: number): AgentSettings {
  const { height, maxSpeed, maxAcceleration, separationWeight, reachRadius } = parameters;
  const wanted = Math.max(parameters.radius || NARROWEST * widest, SMALLEST);
  const radius = Math.max(Math.min(wanted, widest), SMALLEST);
  const body = {
    radius,
    height: Math.max(height || radius, SMALLEST),
    // A weight of 1 gives the crowd's usual gap.
    personalSpace: 2 * Math.max(wanted - radius, 0) + 0.8 * wanted * Math.min(2, separationWeight),
    arrivalDistance: Math.min(radius, reachRadius || radius) / 4,
  };
  if (isFrozen(parameters)) return body;
  return { ...body, speed: maxSpeed, maxSpeed, acceleration: Math.max(maxAcceleration, SMALLEST) };
}
