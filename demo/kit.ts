import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import type { Scene } from '@babylonjs/core/scene.js';

export type Triple = readonly [number, number, number];
/** As in CSS: #rrggbb. */
export type Paint = string;

export const shaded = (paint: Paint, factor: number): Paint =>
  Color3.FromHexString(paint).scale(factor).clampToRef(0, 1, new Color3()).toHexString();

export const rectangle = ([x, y, z]: Triple, width: number, depth: number): Triple[] => [
  [x - width / 2, y, z - depth / 2],
  [x + width / 2, y, z - depth / 2],
  [x + width / 2, y, z + depth / 2],
  [x - width / 2, y, z + depth / 2],
];

export const ring = ([x, y, z]: Triple, radius: number, sides: number): Triple[] =>
  Array.from({ length: sides }, (_, side) => {
    const angle = (2 * Math.PI * (side + 0.5)) / sides;
    return [x + radius * Math.cos(angle), y, z + radius * Math.sin(angle)];
  });

/** Collects flat-shaded, painted shapes into one mesh. A shape's `base` is the middle of its underside. */
export class Kit {
  readonly #positions: number[] = [];
  readonly #normals: number[] = [];
  readonly #colours: number[] = [];
  readonly #indices: number[] = [];
  #frame = Matrix.Identity();

  /** Runs `build` with the origin moved to `origin` and turned by `angle` about y. */
  at(origin: Triple, angle: number, build: () => void): void {
    const outer = this.#frame;
    this.#frame = Matrix.RotationY(angle)
      .multiply(Matrix.Translation(...origin))
      .multiply(outer);
    build();
    this.#frame = outer;
  }

  toWorld(point: Triple): Vector3 {
    return Vector3.TransformCoordinates(new Vector3(...point), this.#frame);
  }

  /** A convex polygon that faces away from the point `behind`. */
  face(corners: readonly Triple[], behind: Triple, paint: Paint): void {
    const points = corners.map((corner) => this.toWorld(corner));
    const normal = Vector3.Zero();
    for (let at = 2; at < points.length; at++) {
      normal.addInPlace(points[at - 1].subtract(points[0]).cross(points[at].subtract(points[0])));
    }
    if (normal.lengthSquared() < 1e-12) return;
    // Babylon shows the side that this cross product points away from.
    if (normal.dot(points[0].subtract(this.toWorld(behind))) > 0) points.reverse();
    else normal.negateInPlace();
    normal.normalize();

    const first = this.#positions.length / 3;
    const { r, g, b } = Color3.FromHexString(paint);
    for (const { x, y, z } of points) {
      // Less of the sky reaches the foot of a wall.
      const light = y < 0.05 && normal.y < 0.5 ? 0.8 : 1;
      this.#positions.push(x, y, z);
      this.#normals.push(normal.x, normal.y, normal.z);
      this.#colours.push(r * light, g * light, b * light, 1);
    }
    for (let at = 2; at < points.length; at++) this.#indices.push(first, first + at - 1, first + at);
  }

  /** The convex solid between two outlines with the same number of corners. */
  loft(from: readonly Triple[], to: readonly Triple[], paint: Paint, endPaint = paint): void {
    const all = [...from, ...to];
    const mean = (axis: number): number => all.reduce((sum, corner) => sum + corner[axis], 0) / all.length;
    const centre: Triple = [mean(0), mean(1), mean(2)];
    from.forEach((corner, side) => {
      const next = (side + 1) % from.length;
      this.face([corner, from[next], to[next], to[side]], centre, paint);
    });
    this.face(from, centre, endPaint);
    this.face(to, centre, endPaint);
  }

  box(base: Triple, [width, height, depth]: Triple, paint: Paint, topPaint = paint): void {
    const [x, y, z] = base;
    this.loft(rectangle(base, width, depth), rectangle([x, y + height, z], width, depth), paint, topPaint);
  }

  /** A turned shape. Each step of the profile is a radius and a height above the base. */
  lathe([x, y, z]: Triple, profile: readonly (readonly [number, number])[], sides: number, paint: Paint): void {
    const rings = profile.map(([radius, height]) => ring([x, y + height, z], radius, sides));
    for (let step = 1; step < rings.length; step++) this.loft(rings[step - 1], rings[step], paint);
  }

  /** An upright rectangle that faces +z. */
  panel([x, y, z]: Triple, width: number, height: number, paint: Paint): void {
    const [left, right, top] = [x - width / 2, x + width / 2, y + height];
    this.face(
      [
        [left, y, z],
        [right, y, z],
        [right, top, z],
        [left, top, z],
      ],
      [x, y, z - 1],
      paint,
    );
  }

  /** An outline in x and y, drawn out from one z to another. */
  extrude(
    outline: readonly (readonly [number, number])[],
    fromZ: number,
    toZ: number,
    paint: Paint,
    endPaint = paint,
  ): void {
    const atDepth = (z: number): Triple[] => outline.map(([x, y]) => [x, y, z]);
    this.loft(atDepth(fromZ), atDepth(toZ), paint, endPaint);
  }

  toMesh(name: string, scene: Scene): Mesh {
    const mesh = new Mesh(name, scene);
    const data = { positions: this.#positions, normals: this.#normals, colors: this.#colours, indices: this.#indices };
    Object.assign(new VertexData(), data).applyToMesh(mesh);
    mesh.material = scene.getMaterialByName('paint') ?? matte('paint', scene);
    mesh.receiveShadows = true;
    return mesh;
  }
}

export function matte(name: string, scene: Scene): StandardMaterial {
  const material = new StandardMaterial(name, scene);
  material.specularColor = Color3.Black();
  return material;
}
