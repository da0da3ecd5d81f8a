// Our crowd behind Babylon's ICrowd, for games that were written against Babylon's own.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { IAgentParameters, ICrowd } from '@babylonjs/core/Navigation/INavigationEngine.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { createWorld, observe, onRemove, removeEntity, type World } from 'bitecs';
import { AGENT_STATES } from '../../components/index.js';
import { checkPoint, checkPositive, checkRange, describe, LARGEST } from '../../src/check.js';
import type { AgentSettings, Crowd, CrowdOptions } from '../api.js';
import { createCrowd } from '../crowd.js';
import { type CacheObstacle, mirrorObstacles } from './plugin-obstacles.js';

export interface BabylonCrowdOptions extends CrowdOptions {
  /** The navigation plugin of @babylonjs/addons. Its navmesh is copied, and its obstacles and `timeFactor` apply. */
  plugin?: {
    /** Recast's. It is not typed here, since the plugin may have been built against another version. */
    navMesh?: object;
    tileCache?: { obstacles: ReadonlyMap<unknown, CacheObstacle> };
    timeFactor: number;
    getDefaultQueryExtent(): { x: number; y: number; z: number };
    setDefaultQueryExtent(extent: Vector3): void;
  };
  /** @default a new one */
  world?: World;
}

export interface BabylonCrowd extends ICrowd {
  /** Once for each `agentGoto`: within the agent's `reachRadius`, or as near as others at the same place allow. */
  readonly onReachTargetObservable: Observable<{ agentIndex: number; destination: Vector3 }>;
  /** The crowd underneath, for all that ICrowd lacks. */
  readonly crowd: Crowd;
  entityOf(index: number): number | undefined;
  /** Changes the parameters that are given. */
  updateAgentParameters(index: number, parameters: Partial<IAgentParameters>): void;
}

interface Agent {
  entity: number;
  parameters: IAgentParameters;
  transform: TransformNode | undefined;
  /** Where it is drawn. */
  position: Vector3;
  /** Until it is reached. */
  destination: Vector3 | undefined;
  /** The crowd's tick count when the destination was set. */
  sentAt: number;
}

// DetourCrowd's states.
const INVALID = 0;
const WALKING = 1;
const OFF_MESH = 2;
const MOST_CORNERS = 4;
const ARRIVED = AGENT_STATES.indexOf('arrived');

/** Babylon's games hold an agent still by giving it no speed. */
const isFrozen = ({ maxSpeed, maxAcceleration }: IAgentParameters): boolean => maxSpeed === 0 || maxAcceleration === 0;

function toSettings(parameters: IAgentParameters): AgentSettings {
  const { radius, height, maxSpeed, maxAcceleration, separationWeight, reachRadius = 0 } = parameters;
  for (const [name, value] of Object.entries({ maxSpeed, maxAcceleration, separationWeight, reachRadius })) {
    checkRange(name, value, 0, LARGEST);
  }
  const body = {
    radius: checkPositive('radius', radius),
    height,
    // A weight of 1 gives the crowd's usual gap.
    personalSpace: 0.8 * radius * Math.min(2, separationWeight),
    arrivalDistance: Math.min(0.4 * radius, reachRadius || radius),
  };
  return isFrozen(parameters) ? body : { ...body, speed: maxSpeed, maxSpeed, acceleration: maxAcceleration };
}

class Adapter implements BabylonCrowd {
  readonly onReachTargetObservable = new Observable<{ agentIndex: number; destination: Vector3 }>();
  readonly crowd: Crowd;
  private readonly plugin: BabylonCrowdOptions['plugin'];
  /** By index. As in DetourCrowd, a new agent takes the lowest that is free, which games rely on. */
  private readonly agents: (Agent | undefined)[] = [];
  private readonly indices: number[] = [];
  private readonly extent = Vector3.One();
  private readonly copyObstacles: (() => void) | undefined;
  private readonly observers: { remove(defer?: boolean): void }[];

  constructor(scene: Scene, crowd: Crowd, plugin: BabylonCrowdOptions['plugin']) {
    this.crowd = crowd;
    this.plugin = plugin;
    this.copyObstacles = plugin?.tileCache && mirrorObstacles(crowd, plugin.tileCache.obstacles);
    this.observers = [
      scene.onBeforeAnimationsObservable.add(() => {
        if (!crowd.disposed) this.update((scene.getEngine().getDeltaTime() / 1000) * (plugin?.timeFactor ?? 1));
      }),
      scene.onDisposeObservable.add(() => this.dispose()),
      // The game may remove an entity itself, and its id is then reused at once.
      { remove: observe(crowd.world, onRemove(crowd.components.Goal), (entity) => this.forget(entity)) },
    ];
  }

  addAgent(position: Vector3, parameters: IAgentParameters, transform: TransformNode): number {
    const { crowd, agents } = this;
    const entity = crowd.addAgent({ ...toSettings(parameters), position });
    if (isFrozen(parameters)) crowd.pause(entity);
    const agent: Agent = {
      entity,
      parameters: { ...parameters },
      transform,
      position: new Vector3(),
      destination: undefined,
      sentAt: 0,
    };
    const index = this.indices.length < agents.length ? agents.indexOf(undefined) : agents.length;
    agents[index] = agent;
    this.indices.push(index);
    this.locate(agent, 1);
    return index;
  }

  removeAgent(index: number): void {
    const agent = this.agents[index];
    if (agent) removeEntity(this.crowd.world, agent.entity);
  }

  private forget(entity: number): void {
    const index = this.agents.findIndex((agent) => agent?.entity === entity);
    if (index < 0) return;
    this.agents[index] = undefined;
    this.indices.splice(this.indices.indexOf(index), 1);
  }

  getAgents(): number[] {
    return this.indices;
  }

  entityOf(index: number): number | undefined {
    return this.agents[index]?.entity;
  }

  updateAgentParameters(index: number, parameters: Partial<IAgentParameters>): void {
    const agent = this.agents[index];
    if (!agent) return;
    const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
    const merged = { ...agent.parameters, ...Object.fromEntries(given) };
    this.crowd.configure(agent.entity, toSettings(merged));
    if (isFrozen(merged)) this.crowd.pause(agent.entity);
    else if (isFrozen(agent.parameters)) this.crowd.resume(agent.entity);
    agent.parameters = merged;
  }

  agentGoto(index: number, destination: Vector3): void {
    const agent = this.agents[index];
    if (!agent) return;
    this.crowd.setGoal(agent.entity, destination);
    agent.destination = new Vector3(destination.x, destination.y, destination.z);
    agent.sentAt = this.crowd.stats.ticks;
  }

  agentTeleport(index: number, destination: Vector3): void {
    const agent = this.agents[index];
    if (!agent) return;
    this.crowd.teleport(agent.entity, destination);
    // Babylon's agents forget where they were going.
    this.crowd.stop(agent.entity);
    this.locate(agent, 1);
  }

  update(deltaTime: number): void {
    const { crowd, agents } = this;
    this.copyObstacles?.();
    crowd.update(deltaTime);
    // By index, because a listener may add or remove agents, or dispose of the crowd.
    for (let index = 0; index < agents.length; index++) {
      const agent = agents[index];
      if (!agent) continue;
      this.locate(agent, crowd.alpha);
      if (agent.transform) agent.transform.position = agent.position;
      const { destination } = agent;
      if (!destination || !this.hasReached(agent, destination)) continue;
      agent.destination = undefined;
      this.onReachTargetObservable.notifyObservers({ agentIndex: index, destination });
    }
  }

  private locate({ entity, position }: Agent, alpha: number): void {
    const { Position, PreviousPosition } = this.crowd.components;
    position.set(
      Position.x[entity] * alpha + PreviousPosition.x[entity] * (1 - alpha),
      Position.y[entity] * alpha + PreviousPosition.y[entity] * (1 - alpha),
      Position.z[entity] * alpha + PreviousPosition.z[entity] * (1 - alpha),
    );
  }

  private hasReached({ entity, parameters, position, sentAt }: Agent, destination: Vector3): boolean {
    // Until the next tick, the state is that of the order before.
    if (this.crowd.components.Status.state[entity] === ARRIVED && this.crowd.stats.ticks > sentAt) return true;
    const reach = parameters.reachRadius || parameters.radius;
    const x = position.x - destination.x;
    const z = position.z - destination.z;
    return x * x + z * z < reach * reach && Math.abs(position.y - destination.y) < reach;
  }

  getAgentPosition(index: number): Vector3 {
    return this.agents[index]?.position.clone() ?? Vector3.Zero();
  }

  getAgentPositionToRef(index: number, result: Vector3): void {
    result.copyFrom(this.agents[index]?.position ?? Vector3.ZeroReadOnly);
  }

  getAgentVelocity(index: number): Vector3 {
    const result = new Vector3();
    this.getAgentVelocityToRef(index, result);
    return result;
  }

  getAgentVelocityToRef(index: number, result: Vector3): void {
    const { x, y, z } = this.crowd.components.Velocity;
    const entity = this.agents[index]?.entity;
    if (entity === undefined) result.setAll(0);
    else result.set(x[entity], y[entity], z[entity]);
  }

  getAgentNextTargetPath(index: number): Vector3 {
    return this.getCorners(index)[0] ?? this.getAgentPosition(index);
  }

  getAgentNextTargetPathToRef(index: number, result: Vector3): void {
    result.copyFrom(this.getAgentNextTargetPath(index));
  }

  getCorners(index: number): Vector3[] {
    const agent = this.agents[index];
    const route = agent ? this.crowd.routeOf(agent.entity) : [];
    return route.slice(0, MOST_CORNERS).map(({ x, y, z }) => new Vector3(x, y, z));
  }

  getAgentState(index: number): number {
    const agent = this.agents[index];
    if (!agent) return INVALID;
    return this.crowd.stateOf(agent.entity) === 'onLink' ? OFF_MESH : WALKING;
  }

  overOffmeshConnection(index: number): boolean {
    return this.getAgentState(index) === OFF_MESH;
  }

  setDefaultQueryExtent(extent: Vector3): void {
    checkPoint('extent', extent);
    this.extent.copyFrom(extent);
    this.plugin?.setDefaultQueryExtent(extent);
  }

  getDefaultQueryExtent(): Vector3 {
    const { x, y, z } = this.plugin?.getDefaultQueryExtent() ?? this.extent;
    return new Vector3(x, y, z);
  }

  getDefaultQueryExtentToRef(result: Vector3): void {
    result.copyFrom(this.getDefaultQueryExtent());
  }

  dispose(): void {
    // Deferred, because removing an observer while its observable is notifying would skip the next one.
    for (const observer of this.observers.splice(0)) observer.remove(true);
    this.onReachTargetObservable.clear();
    for (const index of this.indices) this.removeAgent(index);
    this.agents.length = this.indices.length = 0;
    this.crowd.dispose();
  }
}

/** A crowd with the interface of Babylon's own. It updates before each frame, and moves its agents' transforms. */
export async function createBabylonCrowd(scene: Scene, options: BabylonCrowdOptions): Promise<BabylonCrowd> {
  if (!scene?.onBeforeAnimationsObservable) throw new TypeError(`scene is ${describe(scene)}; give a Babylon Scene.`);
  const { plugin, world = createWorld(), ...crowdOptions } = options ?? {};
  const navMesh = crowdOptions.navMesh ?? (plugin?.navMesh as CrowdOptions['navMesh']);
  if (!navMesh) {
    throw new TypeError(
      'There is no navmesh; give `plugin`, from @babylonjs/addons and after its createNavMesh, or give `navMesh`.',
    );
  }
  const crowd = await createCrowd(world, { ...crowdOptions, navMesh });
  if (!scene.isDisposed) return new Adapter(scene, crowd, plugin);
  crowd.dispose();
  throw new Error('The scene has been disposed of; give one that is in use.');
}
