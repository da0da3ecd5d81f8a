// Builds skinned tubes by joining rings.
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import type { Part } from '../drawing/character.js';

export interface Ring {
  /** The centre. */
  at: readonly [x: number, y: number, z: number];
  /** Half the width, and half the depth. Zero closes the tube. */
  size: readonly [across: number, deep: number];
  /** One bone, or two and the weight of the second. */
  bones: readonly [bone: number, second?: number, weight?: number];
  /** What the tube is made of from this ring on, if that changes. */
  surface?: number;
  /** Raises the ring's front by this much, and lowers its back. */
  tilt?: number;
}

/** A ring's `deep` is along z in a tube that runs down, and along y in one that runs forward. */
export type Direction = 'down' | 'forward';

export class Loft {
  private readonly position: number[] = [];
  private readonly normal: number[] = [];
  private readonly color: number[] = [];
  private readonly matricesIndices: number[] = [];
  private readonly matricesWeights: number[] = [];
  private readonly indices: number[] = [];

  /** `weigh` may give single vertices other bones than their ring's. */
  tube(sides: number, rings: Ring[], direction: Direction = 'down', weigh?: (ring: Ring, x: number) => Ring['bones']) {
    const points = rings.flatMap((ring) => ringPoints(ring, sides, direction));
    const normals: number[] = [];
    // Normals come from the whole tube, so that shading runs smoothly across a change of surface.
    const whole = rings.slice(1).flatMap((_, k) => band(rings[k], rings[k + 1], k * sides, sides));
    VertexData.ComputeNormals(points, whole, normals);
    let surface = rings[0].surface ?? 0;
    const addRing = (k: number): void => {
      for (let vertex = k * sides; vertex < (k + 1) * sides; vertex++) {
        const [bone, second = bone, weight = 0] = weigh?.(rings[k], points[vertex * 3]) ?? rings[k].bones;
        this.position.push(...points.slice(vertex * 3, vertex * 3 + 3));
        this.normal.push(
          ...(isPoint(rings[k]) ? capNormal(k === 0, direction) : normals.slice(vertex * 3, vertex * 3 + 3)),
        );
        this.color.push(1, 1, 1, surface);
        this.matricesIndices.push(bone, second, 0, 0);
        this.matricesWeights.push(1 - weight, weight, 0, 0);
      }
    };
    for (let k = 0; k + 1 < rings.length; k++) {
      const next = rings[k].surface ?? surface;
      if (k === 0 || next !== surface) {
        surface = next;
        addRing(k);
      }
      this.indices.push(...band(rings[k], rings[k + 1], this.position.length / 3 - sides, sides));
      addRing(k + 1);
    }
  }

  toPart(material: Part['material']): Part {
    const { position, normal, color, matricesIndices, matricesWeights, indices } = this;
    return {
      material,
      attributes: { position, normal, color, matricesIndices, matricesWeights },
      indices,
      tinted: true,
    };
  }
}

const isPoint = (ring: Ring): boolean => ring.size[0] === 0;

function capNormal(isFirst: boolean, direction: Direction): number[] {
  return direction === 'down' ? [0, isFirst ? 1 : -1, 0] : [0, 0, isFirst ? -1 : 1];
}

function ringPoints({ at: [x, y, z], size: [across, deep], tilt = 0 }: Ring, sides: number, direction: Direction) {
  // A ring of four is a rectangle of the full size, not one drawn inside the ellipse.
  const swell = sides === 4 ? Math.SQRT2 : 1;
  return Array.from({ length: sides }, (_, k) => {
    const angle = ((k + 0.5) / sides) * 2 * Math.PI;
    const sine = Math.sin(angle) * swell;
    const cosine = Math.cos(angle) * swell;
    return direction === 'down'
      ? [x + across * sine, y + tilt * cosine, z + deep * cosine]
      : [x + across * sine, y + deep * cosine, z];
  }).flat();
}

/** The triangles between two rings whose vertices follow each other from `first`. */
function band(from: Ring, to: Ring, first: number, sides: number): number[] {
  const indices: number[] = [];
  for (let k = 0; k < sides; k++) {
    const here = first + k;
    const next = first + ((k + 1) % sides);
    if (!isPoint(from)) indices.push(here, next, here + sides);
    if (!isPoint(to)) indices.push(next, next + sides, here + sides);
  }
  return indices;
}
