// Every number that the game may write for an agent: its component, its range and its default.
import type { CrowdComponents, NumberArray } from '../../components/index.js';
import { LARGEST } from '../../src/check.js';
import { REFERENCE_RADIUS } from '../../src/kernel/constants.js';
import { insetOf } from '../../src/navmesh/nav-mesh-data.js';
import type { NavMesh } from '../../src/navmesh/types.js';
import type { ColumnField } from '../../src/wasm/layout.generated.js';
import type { AgentSettings } from '../api.js';

/** Squares of sizes must not vanish in 32-bit floats. */
export const SMALLEST = 1e-4;
const WALKING_SPEED = 1.3;
/** Radians a second: an about-turn in a third of a second. */
export const TURN_RATE = 9;
/** The `decisionInterval` of an agent that has none of its own. */
export const CROWDS_INTERVAL = -1;

/** The settings that are plain numbers. */
export type NumericSettings = Record<Extract<Exclude<ColumnName, 'model' | 'filter'>, keyof AgentSettings>, number>;
export type ColumnName = Exclude<keyof typeof ColumnField, 'WORDS' | 'switches' | 'orders'>;
export type Store = NumberArray | Uint32Array;

/** A field of a component that the game may write, and the values that it may hold. */
export interface Field {
  label: string;
  store: Store;
  min: number;
  max: number;
  /** Whether it belongs to the game. */
  foreign: boolean;
}

export function describeFields(
  components: CrowdComponents,
  given: { Position?: unknown; Velocity?: unknown },
): Record<ColumnName, Field> {
  const field = (component: keyof CrowdComponents, name: string, min = -LARGEST, max = LARGEST): Field => ({
    label: `${component}.${name}`,
    store: (components[component] as Record<string, Store>)[name],
    min,
    max,
    foreign: components[component] === given.Position || components[component] === given.Velocity,
  });
  return {
    x: field('Position', 'x'),
    y: field('Position', 'y'),
    z: field('Position', 'z'),
    velocityX: field('Velocity', 'x'),
    velocityZ: field('Velocity', 'z'),
    facingX: field('Facing', 'x'),
    facingZ: field('Facing', 'z'),
    goalX: field('Goal', 'x'),
    goalY: field('Goal', 'y'),
    goalZ: field('Goal', 'z'),
    personalSpace: field('PersonalSpace', 'distance', 0, 1e6),
    radius: field('Body', 'radius', SMALLEST, 1e5),
    height: field('Body', 'height', SMALLEST),
    speed: field('Locomotion', 'speed', 0, 1e6),
    maxSpeed: field('Locomotion', 'maxSpeed', 0, 2e6),
    acceleration: field('Locomotion', 'acceleration', SMALLEST),
    arrivalDistance: field('Locomotion', 'arrivalDistance', 0),
    turnRate: field('Locomotion', 'turnRate', 0),
    priority: field('Avoidance', 'priority', SMALLEST, 1e4),
    decisionInterval: field('Avoidance', 'decisionInterval', -1, 1),
    steerX: field('Steering', 'x'),
    steerZ: field('Steering', 'z'),
    followDistance: field('Follow', 'distance', 0),
    followTarget: field('Follow', 'target', 0, 0xffffffff),
    model: field('Avoidance', 'model', 0, 0),
    filter: field('Locomotion', 'filter', 0, 0),
    layers: field('Avoidance', 'layers', 0, 0xffffffff),
    mask: field('Avoidance', 'mask', 0, 0xffffffff),
  };
}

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
    turnRate: TURN_RATE,
    priority: 1,
    decisionInterval: CROWDS_INTERVAL,
    layers: 1,
    mask: 0xffffffff,
  };
}

export const NUMERIC_SETTINGS = Object.keys(defaultSettings(undefined, {})) as (keyof NumericSettings)[];
