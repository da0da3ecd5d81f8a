import {
  TRACE_CONE,
  TRACE_FORCE,
  TRACE_HALF_PLANE,
  TRACE_PIXEL,
  TRACE_RETINA,
  TRACE_SAMPLE,
  TRACE_WORDS,
} from '../kernel/constants.js';
import type { PlaneVector } from '../math/point.js';

/** What a force in `Reasoning` can come from. */
const FORCE_SOURCES = ['goal', 'wall', 'agent', 'noise'] as const;

/** What a model weighed, as shapes among velocities. Each model fills the parts that it uses. */
export interface Reasoning {
  /** The allowed velocities lie on the normal's side of the point. */
  halfPlanes: { point: PlaneVector; normal: PlaneVector }[];
  /** The forbidden velocities lie between the legs, which are unit vectors. */
  cones: { apex: PlaneVector; right: PlaneVector; left: PlaneVector }[];
  /** The velocities that it tried, and what each would cost. */
  samples: { velocity: PlaneVector; cost: number }[];
  /** The forces that it summed, and what each came from. */
  forces: { force: PlaneVector; source: (typeof FORCE_SOURCES)[number] }[];
  /** Pixels run row by row from the top left. An empty one has an infinite distance. */
  retina?: { width: number; height: number; heading: PlaneVector; distance: Float32Array; cost: Float32Array };
}

function emptyRetina(width: number, height: number, heading: PlaneVector): NonNullable<Reasoning['retina']> {
  const distance = new Float32Array(width * height).fill(Infinity);
  return { width, height, heading, distance, cost: new Float32Array(width * height) };
}

/** Reads what the kernel's `trace` wrote. */
export function readReasoning(traces: Float32Array): Reasoning {
  const reasoning: Reasoning = { halfPlanes: [], cones: [], samples: [], forces: [] };
  for (let start = 0; start < traces.length; start += TRACE_WORDS) {
    const [kind, a, b, c, d, e, f] = traces.subarray(start, start + TRACE_WORDS);
    const first = { x: a, z: b };
    const second = { x: c, z: d };
    if (kind === TRACE_HALF_PLANE) reasoning.halfPlanes.push({ point: first, normal: second });
    else if (kind === TRACE_CONE) reasoning.cones.push({ apex: first, right: second, left: { x: e, z: f } });
    else if (kind === TRACE_SAMPLE) reasoning.samples.push({ velocity: first, cost: c });
    else if (kind === TRACE_FORCE) reasoning.forces.push({ force: first, source: FORCE_SOURCES[c] });
    else if (kind === TRACE_RETINA) reasoning.retina = emptyRetina(a, b, second);
    else if (kind === TRACE_PIXEL && reasoning.retina) {
      reasoning.retina.distance[b * reasoning.retina.width + a] = c;
      reasoning.retina.cost[b * reasoning.retina.width + a] = d;
    }
  }
  return reasoning;
}
