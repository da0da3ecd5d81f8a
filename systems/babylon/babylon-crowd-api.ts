// The public face of a crowd that stands in for Babylon's own.
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { IAgentParameters, ICrowd } from '@babylonjs/core/Navigation/INavigationEngine.js';
import type { World } from 'bitecs';
import type { Crowd, CrowdOptions } from '../api.js';
import type { NavigationPlugin } from './navigation-plugin.js';

export interface BabylonCrowdOptions extends CrowdOptions {
  /**
   * The navigation plugin of @babylonjs/addons, or the RecastJSPlugin of @babylonjs/core. Its navmesh is copied, and its
   * obstacles, query extent and `timeFactor` apply.
   */
  plugin?: NavigationPlugin;
  /**
   * Agents up to this radius never overlap. Wider ones keep the rest of their distance only while there is room.
   * @default 4 × the radius that the navmesh was baked for, or 4 of its voxels
   */
  maxAgentRadius?: number;
  /** The bitECS world for the agents. @default a new one */
  world?: World;
}

/** Babylon's `ICrowd`, run by this package. */
export interface BabylonCrowd extends ICrowd {
  /** Once for each `agentGoto`: within the agent's `reachRadius`, or as near as others at the same place allow. */
  readonly onReachTargetObservable: Observable<{ agentIndex: number; destination: Vector3 }>;
  /** The crowd underneath, for all that ICrowd lacks. */
  readonly crowd: Crowd;
  /** The entity in `crowd` of the agent with this index, if there is one. */
  entityOf(index: number): number | undefined;
  /** Returns the agent's index, or -1 if the crowd is full. */
  addAgent(position: Vector3, parameters: Partial<IAgentParameters>, transform: TransformNode): number;
  /** Changes the parameters that are given. */
  updateAgentParameters(index: number, parameters: Partial<IAgentParameters>): void;
}
