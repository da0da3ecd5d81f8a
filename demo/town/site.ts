import type { Point } from 'bitecs-crowd';
import { Kit, rectangle, ring, type Triple } from '../kit.js';
import { Random } from '../random.js';

export const STONE = '#d2c2a9';
export const PALE_STONE = '#e6dac4';
export const DARK_STONE = '#afa18d';
export const TIMBER = '#6b4630';
export const IRON = '#3b3d45';

const UNSEEN = '#000000';
const SOLID_HEIGHT = 1.5;
const SHEET_SPACING = 0.4;

/** The town while it is built: what is seen, the plainer shapes that the navmesh is baked from, and where people stop. */
export class Site {
  readonly scenery = new Kit();
  readonly collision = new Kit();
  readonly sights: Point[] = [];
  readonly random = new Random(7);

  at(origin: Triple, angle: number, build: () => void): void {
    this.scenery.at(origin, angle, () => this.collision.at(origin, angle, build));
  }

  /** A place worth standing at for a while. */
  sight(point: Triple): void {
    this.sights.push(this.scenery.toWorld(point));
  }

  floor(corners: readonly Triple[]): void {
    this.collision.face(corners, [corners[0][0], -1000, corners[0][2]], UNSEEN);
  }

  /** Keeps people out of a rectangle. Recast finds floor inside any hollow shape, so this one is packed with sheets. */
  block(base: Triple, width: number, depth: number, height = SOLID_HEIGHT): void {
    const [x, y, z] = base;
    this.#fence(rectangle(base, width, depth), height);
    for (let along = SHEET_SPACING - depth / 2; along < depth / 2; along += SHEET_SPACING) {
      this.collision.panel([x, y, z + along], width, height, UNSEEN);
    }
  }

  roundBlock(base: Triple, radius: number): void {
    for (let inner = radius; inner > 0; inner -= SHEET_SPACING)
      this.#fence(ring(base, inner, radius > 1 ? 12 : 4), SOLID_HEIGHT);
  }

  #fence(outline: readonly Triple[], height: number): void {
    const raised = ([x, y, z]: Triple): Triple => [x, y + height, z];
    outline.forEach((from, side) => {
      const to = outline[(side + 1) % outline.length];
      this.collision.face([from, to, raised(to), raised(from)], from, UNSEEN);
    });
  }
}
