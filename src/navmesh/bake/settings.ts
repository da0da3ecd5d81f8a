import { checkInteger, checkKeys, checkRange, describe, LARGEST } from '../../check.js';
import { REFERENCE_RADIUS } from '../../kernel/constants.js';
import { coreCount } from '../../threads/cores.js';
import { MAX_THREADS } from '../../threads/pool.js';
import { type AgentSize, LEAST_HEIGHT, type NavMeshData } from '../nav-mesh-data.js';
import type { NavMesh } from '../types.js';

/** How a level is baked. Lengths are in world units. */
export interface NavMeshOptions {
  /** How far the navmesh keeps from walls: the radius of your smallest agents. @default 0.25 */
  agentRadius?: number;
  /** The headroom that a floor needs. @default 1.8 for a radius from 0.1 to 1, otherwise 7.2 × agentRadius */
  agentHeight?: number;
  /** The highest step. @default 2/9 of agentHeight, which is 0.4 for 1.8 */
  maxClimb?: number;
  /** The steepest floor, in degrees. @default 45 */
  maxSlope?: number;
  /** The width of a voxel. Halving it follows walls more closely and takes four times as long. @default agentRadius / 3 */
  cellSize?: number;
  /**
   * Which side of a triangle can be a floor, by the order of its corners seen from above in a right-handed world.
   * @default 'either', but for `navMeshFromMeshes` the side that Babylon shows
   */
  winding?: 'either' | 'counterclockwise' | 'clockwise';
  /** An earlier navmesh, whose tiles are kept where the triangles and settings are the same. The result is as without it. */
  previous?: NavMesh | undefined;
  /** The most tiles that are baked at one time. The result is the same for any. @default the cores, at most 8 */
  threads?: number;
  /** Called at the start and after each tile that needs baking, with the fraction of those that is done. */
  onProgress?: (fraction: number) => void;
  /** Stops the work after the current tile, and rejects the promise with the signal's reason. */
  signal?: AbortSignal;
}

export interface BakeSettings extends AgentSize {
  maxSlope: number;
  cellSize: number;
  winding: NonNullable<NavMeshOptions['winding']>;
}

const KEYS = 'agentRadius agentHeight maxClimb maxSlope cellSize winding previous threads onProgress signal'.split(' ');
const WINDINGS = ['either', 'counterclockwise', 'clockwise'];
const PERSON_HEIGHT = 1.8;
const USUAL_THREADS = 8;

export const threadsFrom = ({ threads }: NavMeshOptions): number =>
  checkInteger('threads', threads ?? Math.min(coreCount(), USUAL_THREADS), 1, MAX_THREADS);

function checkPrevious(previous: unknown): void {
  const candidate = previous as Partial<NavMeshData & Promise<unknown>> | null | undefined;
  if (candidate?.then) throw new TypeError('previous is a promise; await it first.');
  if (candidate === undefined || candidate === null || candidate.flatMesh) return;
  throw new TypeError(`previous is ${describe(previous)}; give the result of buildNavMesh or loadNavMesh.`);
}

export function settingsFrom(options: NavMeshOptions): BakeSettings {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`options is ${describe(options)}; give an object such as { agentRadius: 0.25 }.`);
  }
  checkKeys('buildNavMesh', options, KEYS);
  const { winding = 'either', onProgress, signal } = options;
  const agentRadius = checkRange('agentRadius', options.agentRadius ?? REFERENCE_RADIUS, 1e-3, 1e6);
  // A radius that a person could have in metres means a wide or slim person, and not another unit of length.
  const isInMetres = agentRadius >= 0.1 && agentRadius <= 1;
  const usualHeight = isInMetres ? PERSON_HEIGHT : (PERSON_HEIGHT * agentRadius) / REFERENCE_RADIUS;
  const agentHeight = checkRange('agentHeight', options.agentHeight ?? usualHeight, LEAST_HEIGHT, LARGEST);
  if (!WINDINGS.includes(winding))
    throw new RangeError(`winding is ${describe(winding)}; give one of ${WINDINGS.join(', ')}.`);
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new TypeError(`onProgress is ${describe(onProgress)}; give a function.`);
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw new TypeError(`signal is ${describe(signal)}; give an AbortController's signal.`);
  }
  checkPrevious(options.previous);
  return {
    agentRadius,
    agentHeight,
    maxClimb: checkRange('maxClimb', options.maxClimb ?? agentHeight / 4.5, 0, agentHeight),
    maxSlope: checkRange('maxSlope', options.maxSlope ?? 45, 0, 89),
    cellSize: checkRange('cellSize', options.cellSize ?? agentRadius / 3, agentRadius / 32, agentRadius * 8),
    winding,
  };
}
