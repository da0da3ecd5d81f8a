// The visitor's side of the skirmish: whom they have selected, and the way that an order would take.
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, Point } from 'bitecs-crowd';
import type { CrowdView } from 'bitecs-crowd/babylon';
import { Kit, ring } from '../kit.js';
import type { startSkirmish } from './game.js';

const FORMATIONS = ['line', 'wedge', 'box', 'column', 'keep'] as const;
const SELECTED = { r: 0.1, g: 0.6, b: 1 };
const UNSELECTED = { r: 0.12, g: 0.18, b: 0.4 };
/** Metres between the dots of a path, and from a soldier to a click that means it. */
const DOT_SPACING = 0.6;
const NEAR_MISS = 0.6;
const MOST_DOTS = 400;

function createDots(scene: Scene): Mesh {
  const kit = new Kit();
  kit.face(ring([0, 0.04, 0], 0.13, 10), [0, -1, 0], '#1a8cff');
  return Object.assign(kit.toMesh('path preview', scene), { alwaysSelectAsActiveMesh: true });
}

function dotsAlong(points: readonly Point[]): Point[] {
  return points.slice(1).flatMap((to, k) => {
    const from = points[k];
    const count = Math.ceil(Math.hypot(to.x - from.x, to.z - from.z) / DOT_SPACING);
    const along = (axis: keyof Point, dot: number): number =>
      from[axis] + ((to[axis] - from[axis]) * (dot + 1)) / count;
    return Array.from({ length: count }, (_, dot) => ({ x: along('x', dot), y: along('y', dot), z: along('z', dot) }));
  });
}

export class Command {
  formation: (typeof FORMATIONS)[number] = FORMATIONS[0];
  /** The ground under the pointer. */
  hover: Point | undefined;
  /** With nobody picked, orders go to the whole squad. */
  private readonly picked = new Set<number>();
  private readonly dots: Mesh;
  private readonly matrices = new Float32Array(16 * MOST_DOTS);

  constructor(
    scene: Scene,
    private readonly crowd: Crowd,
    private readonly view: CrowdView,
    readonly game: ReturnType<typeof startSkirmish>,
  ) {
    this.dots = createDots(scene);
    this.dots.thinInstanceSetBuffer('matrix', this.matrices, 16, false);
  }

  get selected(): number[] {
    const picked = [...this.game.squad].filter((soldier) => this.picked.has(soldier));
    return picked.length > 0 ? picked : [...this.game.squad];
  }

  nextFormation(): void {
    this.formation = FORMATIONS[(FORMATIONS.indexOf(this.formation) + 1) % FORMATIONS.length];
  }

  /** A click on a soldier picks it or lets it go, and one on the ground is an order. */
  click(entity: number | undefined, ground: Point | undefined): void {
    const near = ground ? this.crowd.agentsNear(ground, NEAR_MISS) : [];
    const soldier = [entity ?? 0, ...near].find((other) => this.game.squad.has(other));
    if (soldier === undefined) {
      if (ground && this.selected.length > 0) this.game.order(this.selected, ground, this.formation);
    } else if (!this.picked.delete(soldier)) this.picked.add(soldier);
  }

  draw(): void {
    const { selected, hover } = this;
    for (const soldier of this.game.squad)
      this.view.setLook(soldier, { tint: selected.includes(soldier) ? SELECTED : UNSELECTED });
    const dots = hover && selected.length > 0 ? dotsAlong(this.game.preview(selected, hover)).slice(0, MOST_DOTS) : [];
    for (const [k, { x, y, z }] of dots.entries()) Matrix.Translation(x, y, z).copyToArray(this.matrices, 16 * k);
    this.dots.setEnabled(dots.length > 0);
    this.dots.thinInstanceCount = dots.length;
    this.dots.thinInstanceBufferUpdated('matrix');
  }

  dispose(): void {
    this.dots.dispose();
  }
}
