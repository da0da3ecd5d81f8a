import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, Point } from 'bitecs-crowd';
import { Kit } from '../kit.js';
import { crate } from '../town/props.js';

const SIZE = 1.4;
const DROP_HEIGHT = 3;
const DROP_SECONDS = 0.35;

/** Obstacles that the visitor drops, and takes away again. */
export class Crates {
  private readonly all: { mesh: AbstractMesh; obstacle: number; floor: number; age: number }[] = [];
  private dropped = 0;

  constructor(
    private readonly scene: Scene,
    private readonly shadows: ShadowGenerator,
    private readonly crowd: Crowd,
  ) {}

  get count(): number {
    return this.all.length;
  }

  indexOf(mesh: AbstractMesh | null): number {
    return this.all.findIndex((one) => one.mesh === mesh);
  }

  drop({ x, y, z }: Point): void {
    const angle = 0.7 * this.dropped++;
    const obstacle = this.crowd.addObstacle({
      position: { x, y: y + SIZE / 2, z },
      size: { x: SIZE, y: SIZE, z: SIZE },
      angle,
    });
    const kit = new Kit();
    crate(kit, SIZE);
    const mesh = kit.toMesh('crate', this.scene);
    mesh.position.set(x, y + DROP_HEIGHT, z);
    mesh.rotation.y = angle;
    this.shadows.addShadowCaster(mesh);
    this.all.push({ mesh, obstacle, floor: y, age: 0 });
  }

  remove(index: number): void {
    const [{ mesh, obstacle }] = this.all.splice(index, 1);
    this.crowd.removeObstacle(obstacle);
    mesh.dispose();
  }

  /** Returns whether any is still falling. */
  animate(seconds: number): boolean {
    for (const one of this.all) {
      one.age += seconds;
      one.mesh.position.y = one.floor + DROP_HEIGHT * Math.max(0, 1 - (one.age / DROP_SECONDS) ** 2);
    }
    return this.all.some(({ age }) => age - seconds < DROP_SECONDS);
  }

  dispose(): void {
    for (const { mesh } of this.all) mesh.dispose();
  }
}
