import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, Point } from 'bitecs-crowd';
import { Kit, shaded } from '../kit.js';
import type { Scenery } from '../levels/level.js';
import { TIMBER } from '../town/site.js';

const PLANKS = '#c99a5b';
const HALF_WIDTH = 2;
const RAIL_HEIGHT = 0.9;
/** Along the bridge and up. */
const PROFILE = [
  [-4.5, 0],
  [-1.5, 1.1],
  [1.5, 1.1],
  [4.5, 0],
] as const;

/** It lies along x. The navmesh is baked from the very mesh that is drawn. */
function footbridge(kit: Kit): void {
  kit.extrude(PROFILE, -HALF_WIDTH, HALF_WIDTH, PLANKS, shaded(PLANKS, 0.75));
  for (const z of [-HALF_WIDTH, HALF_WIDTH]) {
    for (const [x, y] of PROFILE) kit.box([x, y, z], [0.2, RAIL_HEIGHT + 0.15, 0.2], TIMBER);
    PROFILE.slice(1).forEach(([x, y], span) => {
      const [fromX, fromY] = PROFILE[span];
      const [low, high] = [RAIL_HEIGHT - 0.14, RAIL_HEIGHT];
      const rail = [
        [fromX, fromY + low],
        [x, y + low],
        [x, y + high],
        [fromX, fromY + high],
      ] as const;
      kit.extrude(rail, z - 0.05, z + 0.05, TIMBER);
    });
  }
}

/** New ground that the visitor builds and knocks down. Each change bakes the tiles under it, and swaps the navmesh. */
export class Footbridges {
  private readonly all: AbstractMesh[] = [];
  private baking: AbortController | undefined;
  private hasSwapped = false;

  constructor(
    private readonly scene: Scene,
    private readonly shadows: ShadowGenerator,
    private readonly scenery: Scenery,
    private readonly crowd: Crowd,
  ) {
    crowd.on('stranded', (agent, cause) => {
      const { x, y, z } = crowd.components.Position;
      // Someone stood just where a railing has been put up.
      if (cause === 'noGround') crowd.teleport(agent, crowd.nearestPoint({ x: x[agent], y: y[agent], z: z[agent] })!);
    });
  }

  get count(): number {
    return this.all.length;
  }

  indexOf(mesh: AbstractMesh | null): number {
    return this.all.findIndex((one) => one === mesh);
  }

  /** It lies across the picture, for a camera that has turned by `alpha`. */
  build({ x, y, z }: Point, alpha: number): Promise<void> {
    const kit = new Kit();
    kit.at([x, y, z], -alpha - Math.PI / 2, () => footbridge(kit));
    const mesh = kit.toMesh('footbridge', this.scene);
    this.shadows.addShadowCaster(mesh);
    this.all.push(mesh);
    return this.bake();
  }

  knockDown(index: number): Promise<void> {
    this.all.splice(index, 1)[0].dispose();
    return this.bake();
  }

  /** Returns whether the navmesh is about to change, or has since the last call. */
  isChanging(): boolean {
    const changes = this.baking !== undefined || this.hasSwapped;
    this.hasSwapped = false;
    return changes;
  }

  dispose(): void {
    this.baking?.abort();
    for (const mesh of this.all) mesh.dispose();
  }

  /** People walk on meanwhile. A later change overtakes this one. */
  private async bake(): Promise<void> {
    this.baking?.abort();
    this.baking = new AbortController();
    const { signal } = this.baking;
    try {
      const navMesh = await this.scenery.bakeWith!(this.all, { previous: this.crowd.navMesh, signal });
      signal.throwIfAborted();
      this.crowd.setNavMesh(navMesh);
      this.hasSwapped = true;
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      if (!signal.aborted) this.baking = undefined;
    }
  }
}
