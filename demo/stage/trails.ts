import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, Point } from 'bitecs-crowd';
import { matte } from '../kit.js';

const SEGMENTS = 40_000;
const MOST_AGENTS = 500;
const TICKS_PER_SEGMENT = 6;
const HALF_WIDTH = 0.035;
/** A longer step is an entity id that has passed to someone new. */
const LONGEST_STEP = 1.5;

/** Where people have walked: red where they were held up, through green, to blue at their preferred speed. */
export class Trails {
  private readonly mesh: Mesh;
  private readonly positions = new Float32Array(SEGMENTS * 12);
  private readonly colours = new Float32Array(SEGMENTS * 16);
  private readonly last = new Map<number, Point>();
  private written = 0;
  private uploaded = 0;

  constructor(
    scene: Scene,
    private readonly crowd: Crowd,
  ) {
    this.mesh = new Mesh('trails', scene);
    this.mesh.setVerticesData('position', this.positions, true);
    this.mesh.setVerticesData('color', this.colours, true);
    this.mesh.setIndices(
      Uint32Array.from({ length: SEGMENTS * 6 }, (_, at) => 4 * Math.floor(at / 6) + [0, 1, 2, 2, 1, 3][at % 6]),
    );
    this.mesh.material = Object.assign(matte('trails', scene), {
      disableLighting: true,
      emissiveColor: Color3.White(),
      backFaceCulling: false,
      zOffset: -1,
    });
    this.mesh.alwaysSelectAsActiveMesh = true;
  }

  afterTick(): void {
    const { agents, components, stats, timeStep } = this.crowd;
    if (stats.ticks % TICKS_PER_SEGMENT !== 1) return;
    const { Position, Locomotion } = components;
    for (const agent of agents.slice(0, MOST_AGENTS)) {
      const to = { x: Position.x[agent], y: Position.y[agent] + 0.02, z: Position.z[agent] };
      const from = this.last.get(agent) ?? to;
      this.last.set(agent, to);
      const length = Math.hypot(to.x - from.x, to.z - from.z);
      const pace = length / (TICKS_PER_SEGMENT * timeStep * Locomotion.speed[agent]);
      if (length > 0.005 && length < LONGEST_STEP)
        this.addSegment(from, to, length, Color3.FromHSV(215 * Math.min(1, pace) ** 2, 0.85, 0.85));
    }
  }

  draw(visible: boolean): void {
    this.mesh.setEnabled(visible && this.written > 0);
    if (!visible || this.uploaded === this.written) return;
    this.uploaded = this.written;
    this.mesh.updateVerticesData('position', this.positions);
    this.mesh.updateVerticesData('color', this.colours);
    this.mesh.subMeshes[0].indexCount = 6 * Math.min(this.written, SEGMENTS);
  }

  dispose(): void {
    this.mesh.dispose(false, true);
  }

  /** Once the buffer is full, each new segment replaces the oldest. */
  private addSegment(from: Point, to: Point, length: number, { r, g, b }: Color3): void {
    const [acrossX, acrossZ] = [((to.z - from.z) * HALF_WIDTH) / length, ((from.x - to.x) * HALF_WIDTH) / length];
    let vertex = 4 * (this.written++ % SEGMENTS);
    for (const { x, y, z } of [from, to]) {
      for (const side of [-1, 1]) {
        this.positions.set([x + side * acrossX, y, z + side * acrossZ], 3 * vertex);
        this.colours.set([r, g, b, 1], 4 * vertex++);
      }
    }
  }
}
