import { checksum, wordsOf } from '../bytes/checksum.js';
import { PolygonField as P } from '../wasm/layout.generated.js';
import type { FlatMesh } from './flat-mesh.js';
import { Records } from './records.js';
import type { LinkOptions, NavMesh } from './types.js';

/** No agent is lower, in any unit. */
export const LEAST_HEIGHT = 1e-3;

export type AgentSize = Record<'agentRadius' | 'agentHeight' | 'maxClimb', number>;

/** A link. One from Detour has the flags of its connection, which filters test; without any, it is open to all. */
export interface Connection extends Required<LinkOptions> {
  flags?: number;
}

/** What a NavMesh holds besides its public fields. It survives `structuredClone`. */
export interface NavMeshData extends NavMesh {
  readonly flatMesh: FlatMesh;
  /** A recast-navigation mesh's off-mesh connections, in world coordinates. A MeshEditor starts with them. */
  readonly links: readonly Connection[];
  readonly fingerprint: number;
  /** The radius that it was baked for, where `agentRadius` has been raised to let wider bodies go everywhere. */
  readonly inset?: number;
}

/** How far the mesh's edges lie inside the real walls. */
export const insetOf = (size: AgentSize & { inset?: number }): number => size.inset ?? size.agentRadius;

/**
 * The settings, the origin and the links as numbers: six, and then eight for each link. The links' flags are left out,
 * because snapshots name their level by a fingerprint of these numbers.
 */
export function numbersOf(size: AgentSize, { origin }: FlatMesh, links: NavMeshData['links']): Float64Array {
  const ends = links.flatMap(({ start, end, bidirectional, area }) => [
    start.x,
    start.y,
    start.z,
    end.x,
    end.y,
    end.z,
    Number(bidirectional),
    area,
  ]);
  return Float64Array.from([insetOf(size), size.agentHeight, size.maxClimb, origin.x, origin.y, origin.z, ...ends]);
}

export function createNavMesh(size: AgentSize, flatMesh: FlatMesh, links: NavMeshData['links'] = []): NavMeshData {
  const { origin, bakedCount, polygons, edges, triangles } = flatMesh;
  const records = new Records(flatMesh);
  const extreme = (pick: (a: number, b: number) => number, field: number): number => {
    let value = records.bound(0, field);
    for (let polygon = 1; polygon < bakedCount; polygon++) value = pick(value, records.bound(polygon, field));
    return value;
  };
  const [min, max] = [Math.min, Math.max].map((pick, k) => ({
    x: origin.x + extreme(pick, k ? P.maxX : P.minX),
    y: origin.y + extreme(pick, k ? P.maxY : P.minY),
    z: origin.z + extreme(pick, k ? P.maxZ : P.minZ),
  }));
  const parts = [numbersOf(size, flatMesh, links), polygons, edges, triangles];
  const fingerprint = parts.reduce((digest, part) => checksum(wordsOf(part), digest), 0);
  const { agentRadius, agentHeight, maxClimb } = size;
  return {
    agentRadius,
    agentHeight,
    maxClimb,
    bounds: { min, max },
    polygonCount: bakedCount,
    flatMesh,
    links,
    fingerprint,
  };
}
