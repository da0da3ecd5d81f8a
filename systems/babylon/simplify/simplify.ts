// A version of a model for the distance, in a fixed number of triangles.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { ATTRIBUTE_SIZES, type Part } from '../drawing/character.js';
import type { Work } from '../work.js';
import { collapse } from './collapse.js';
import { paint } from './paint.js';
import { Quadrics } from './quadrics.js';
import { normalOf, type Surface, type Vertex, weld } from './surface.js';

const MOST_TRIANGLES = 480;
/** As a share of the height. */
const MOST_SWELLING = 0.015;
const SKIN_ATTRIBUTES = ['matricesIndices', 'matricesWeights'];

/** The points that are left lie on the model, so the triangles between them lie inside it. This fills limbs out again. */
function swell(
  { places: [places] }: Surface,
  triangles: Int32Array,
  quadrics: Quadrics,
  most: number,
): Map<number, Vector3> {
  const normals = new Map<number, Vector3>();
  for (let at = 0; at < triangles.length; at += 3) {
    const normal = normalOf(places, triangles[at], triangles[at + 1], triangles[at + 2], new Vector3());
    for (const point of triangles.subarray(at, at + 3))
      normals.set(point, normal.add(normals.get(point) ?? Vector3.ZeroReadOnly));
  }
  return new Map(
    [...normals].map(([point, normal]) => {
      const shift = Math.max(-most, Math.min(most, quadrics.bestShift(point, normal.normalize())));
      return [point, Vector3.FromArray(places, point * 3).addInPlace(normal.scale(shift))];
    }),
  );
}

/** The simplified triangles that look like `part`. */
function rebuild(
  part: Part,
  surface: Surface,
  triangles: Int32Array,
  looks: Vertex[],
  places: Map<number, Vector3>,
): Part {
  const attributes = Object.fromEntries(Object.keys(part.attributes).map((kind) => [kind, [] as number[]]));
  const indices: number[] = [];
  const vertices = new Map<string, number>();
  const addVertex = (point: number, look: Vertex): void => {
    for (const [kind, values] of Object.entries(attributes)) {
      const size = ATTRIBUTE_SIZES[kind];
      const from = SKIN_ATTRIBUTES.includes(kind) ? surface.points[point] : look;
      if (kind === 'position') values.push(...places.get(point)!.asArray());
      else for (let k = 0; k < size; k++) values.push(from.part.attributes[kind][from.index * size + k]);
    }
  };
  looks.forEach((look, corner) => {
    if (look.part !== part) return;
    const key = `${triangles[corner]} ${look.index}`;
    if (!vertices.has(key)) {
      vertices.set(key, vertices.size);
      addVertex(triangles[corner], look);
    }
    indices.push(vertices.get(key)!);
  });
  return { ...part, attributes, indices };
}

/** `poses` are rows of the character's table. */
export function* simplify(parts: Part[], poses: Float32Array[], height: number): Work<Part[]> {
  if (parts.reduce((sum, part) => sum + part.indices.length / 3, 0) <= MOST_TRIANGLES) return parts;
  const surface = yield* weld(parts, poses, height);
  const quadrics = yield* Quadrics.of(surface);
  const collapsed = yield* collapse(surface, quadrics, MOST_TRIANGLES);
  const looks = yield* paint(surface, collapsed, height);
  const places = swell(surface, collapsed.triangles, quadrics, MOST_SWELLING * height);
  yield;
  const simpler = parts.map((part) => rebuild(part, surface, collapsed.triangles, looks, places));
  const left = simpler.filter((part) => part.indices.length > 0);
  return left.length > 0 ? left : parts;
}
