import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, NavMesh, NavMeshOptions, Point } from 'bitecs-crowd';
import type { CrowdView } from 'bitecs-crowd/babylon';
import type { Errands } from '../people/errands.js';
import type { Player } from '../people/player.js';
import type { Command } from '../skirmish/command.js';
import type { CameraPose } from '../state.js';
import type { Gate } from '../town/gate.js';

/** A label and its value, for the readout. */
export type Figure = readonly [string, string];

/** What the people of a level are doing. */
export interface Activity {
  /** Where there are errands, the visitor can call people away from them. */
  readonly errands?: Errands;
  readonly playerStart?: Point;
  /** Where there is one, the visitor has a squad to order. */
  readonly command?: Command | undefined;
  /** Called once the player is there and the crowd can be drawn. */
  begin?(view: CrowdView, player: Player): void;
  afterTick(): void;
  /** Called before each picture, to give newcomers their looks. */
  dress?(view: CrowdView): void;
  figures(): Figure[];
}

/** A level as it stands in one Babylon scene. */
export interface Scenery {
  shadowCasters: readonly AbstractMesh[];
  /** What a click can land on. */
  ground: readonly AbstractMesh[];
  gate?: Gate;
  /** A camera that shows the level in a picture of this width over height. */
  overview(aspect: number): CameraPose;
  bake(options: NavMeshOptions): Promise<NavMesh>;
  /** Bakes it with what the visitor has built. Without this, nothing can be. */
  bakeWith?(built: readonly AbstractMesh[], options: NavMeshOptions): Promise<NavMesh>;
  populate(crowd: Crowd, people: number): Activity;
}

export interface Level {
  /** Levels with the same key have the same scenery. */
  key: string;
  title: string;
  description: string;
  /** It plays the built-in person's clips, which a visitor's character may lack. */
  hasOwnCast?: boolean;
  capacity(people: number): number;
  build(scene: Scene): Scenery | Promise<Scenery>;
}

export function errandActivity(crowd: Crowd, errands: Errands, playerStart: Point | undefined): Activity {
  const { Velocity } = crowd.components;
  const meanSpeed = (): number =>
    crowd.agents.reduce((sum, agent) => sum + Math.hypot(Velocity.x[agent], Velocity.z[agent]), 0) /
    crowd.agents.length;
  return {
    errands,
    playerStart,
    afterTick: () => errands.afterTick(),
    figures: () => [
      ['Mean speed', `${meanSpeed().toFixed(2)} m/s`],
      ['Errands run', errands.completed.toLocaleString('en')],
    ],
  };
}

/** Looks down on a rectangle of ground from the south, leaving room above it for the figures. */
export function overviewOf(centre: Point, width: number, depth: number, aspect: number): CameraPose {
  const span = Math.max(width / aspect, 0.85 * depth, 7);
  return [-Math.PI / 2, 0.7, 1.5 * span, centre.x, centre.y, centre.z + 0.08 * span - 0.07 * depth];
}
