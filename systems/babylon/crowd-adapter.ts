// Our crowd behind Babylon's ICrowd, for games that were written against Babylon's own.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import type { IAgentParameters } from '@babylonjs/core/Navigation/INavigationEngine.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { observe, onRemove, removeEntity } from 'bitecs';
import { AGENT_STATES } from '../../components/index.js';
import { describe, LARGEST } from '../../src/check.js';
import type { Point } from '../../src/math/point.js';
import { dataOf } from '../../src/navmesh/nav-mesh.js';
import { insetOf } from '../../src/navmesh/nav-mesh-data.js';
import type { Crowd } from '../api.js';
import { type AgentParameters, DEFAULT_PARAMETERS, isFrozen, mergeParameters, toSettings } from './agent-parameters.js';
import type { BabylonCrowd } from './babylon-crowd-api.js';
import { isBeside, isWithinExtent } from './detour-ground.js';
import { FrameClock } from './frame-clock.js';
import { FrameGuard } from './frame-guard.js';
import { listen, type Unsubscribe } from './listen.js';
import type { NavigationPlugin } from './navigation-plugin.js';
import { takeThePace } from './pacemaker.js';
import { mirrorObstacles, type PluginLevel } from './plugin-obstacles.js';

interface Agent {
  entity: number;
  parameters: AgentParameters;
  transform: TransformNode | undefined;
  /** Where it is drawn. */
  position: Vector3;
  /** It was put off the navmesh, and stays there until it is teleported back. */
  isStranded: boolean;
  /** Until it is reached. */
  destination: Vector3 | undefined;
  /** The update in or after which it set off, or Infinity if its walk cannot end within reach of the destination. */
  sentAt: number;
}

// DetourCrowd's states.
const INVALID = 0;
const WALKING = 1;
const OFF_MESH = 2;
const MOST_CORNERS = 4;
const ARRIVED = AGENT_STATES.indexOf('arrived');
/** In seconds: the most that the crowd underneath takes at once, and that a slow frame counts for. */
const LONGEST_FRAME = 0.25;
const LONGEST_UPDATE = 60;
const EVERYWHERE = { x: Infinity, y: Infinity, z: Infinity };

function checkVector(name: string, vector: Point): Point {
  if ([vector?.x, vector?.y, vector?.z].every((value) => typeof value === 'number')) return vector;
  throw new TypeError(`${name} is ${describe(vector)}; give a Vector3.`);
}

const isSound = ({ x, y, z }: Point): boolean => Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= LARGEST;
const reachOf = ({ reachRadius, radius }: AgentParameters): number => reachRadius || radius;

export class CrowdAdapter implements BabylonCrowd {
  readonly onReachTargetObservable = new Observable<{ agentIndex: number; destination: Vector3 }>();
  readonly crowd: Crowd;
  private readonly plugin: NavigationPlugin | undefined;
  private readonly navMesh: PluginLevel['navMesh'];
  /** By index. As in DetourCrowd, a new agent takes the lowest that is free, which games rely on. */
  private readonly agents: (Agent | undefined)[] = [];
  private readonly indices: number[] = [];
  private readonly extent = Vector3.One();
  private readonly copyObstacles: () => void;
  private readonly clock: FrameClock;
  private readonly guard = new FrameGuard();
  private readonly identity = Symbol('ICrowd');
  private readonly subscriptions: Unsubscribe[];
  /** Updates of the crowd underneath are counted here, since its `stats` are too dear to read for each agent. */
  private updates = 0;
  private lastUpdateWithTick = 0;

  constructor(scene: Scene, crowd: Crowd, level: PluginLevel, plugin: NavigationPlugin | undefined) {
    this.crowd = crowd;
    this.plugin = plugin;
    this.navMesh = dataOf(crowd.navMesh!);
    const mirror = mirrorObstacles(crowd, level);
    this.copyObstacles = () => this.guard.run("copying the plugin's obstacles", mirror);
    this.clock = new FrameClock(scene.getEngine());
    this.subscriptions = [
      listen(scene.onBeforeAnimationsObservable, () => this.guard.run('updating', () => this.playFrame())),
      () => this.clock.dispose(),
      listen(scene.onDisposeObservable, () => this.dispose()),
      // The game may remove an entity itself, and its id is then reused at once.
      observe(crowd.world, onRemove(crowd.components.Goal), (entity) => this.forget(entity)),
    ];
  }

  private playFrame(): void {
    const seconds = Math.min(this.clock.tick(), Math.max(LONGEST_FRAME, this.crowd.timeStep));
    takeThePace(this.identity, this.crowd);
    this.update(seconds * (this.plugin?.timeFactor ?? 1));
  }

  addAgent(position: Vector3, given: Partial<IAgentParameters>, transform: TransformNode): number {
    const { crowd, agents, navMesh } = this;
    const parameters = mergeParameters(DEFAULT_PARAMETERS, given);
    checkVector('position', position);
    if (crowd.agents.length >= crowd.capacity) return -1;
    const landing = this.landingFor(position, this.extentForNewcomer(parameters));
    const entity = crowd.addAgent({
      ...toSettings(parameters, navMesh.agentRadius),
      position: landing ?? (isSound(position) ? position : navMesh.bounds.min),
      movedBy: landing ? 'crowd' : 'game',
    });
    if (isFrozen(parameters)) crowd.pause(entity);
    const agent: Agent = {
      entity,
      parameters,
      transform,
      position: new Vector3(),
      isStranded: !landing,
      destination: undefined,
      sentAt: 0,
    };
    const index = this.indices.length < agents.length ? agents.indexOf(undefined) : agents.length;
    agents[index] = agent;
    this.indices.push(index);
    this.locate(agent, 1);
    return index;
  }

  /** Babylon's is twice its crowd's widest radius. Without a plugin, it is what the crowd underneath allows. */
  private extentForNewcomer({ radius, height }: AgentParameters): Point {
    const forBody = (this.plugin ? 2 : 8) * radius;
    const reach = Math.max(forBody, 8 * insetOf(this.navMesh), 2 * this.navMesh.agentRadius, height);
    return { x: reach, y: reach, z: reach };
  }

  /** The nearest point of the navmesh, if Detour would find one. */
  private landingFor(point: Point, extent: Point): Point | undefined {
    if (!isSound(point) || !isWithinExtent(this.navMesh, point, extent)) return undefined;
    // Obstacles that the game has added in this frame count.
    this.copyObstacles();
    return this.crowd.nearestPoint(point);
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
    const merged = mergeParameters(agent.parameters, parameters);
    this.crowd.configure(agent.entity, toSettings(merged, this.navMesh.agentRadius));
    if (isFrozen(merged)) this.crowd.pause(agent.entity);
    else if (isFrozen(agent.parameters)) this.crowd.resume(agent.entity);
    agent.parameters = merged;
  }

  agentGoto(index: number, destination: Vector3): void {
    const agent = this.agents[index];
    if (!agent) return;
    const { x, y, z } = checkVector('destination', destination);
    agent.destination = new Vector3(x, y, z);
    // Without a plugin there is no extent to keep to, and the agent goes as near as it can.
    const goal = this.landingFor(destination, this.plugin ? this.getDefaultQueryExtent() : EVERYWHERE);
    const setsOff = goal && !agent.isStranded;
    if (setsOff) this.crowd.setGoal(agent.entity, goal);
    agent.sentAt = setsOff && isBeside(goal, destination, reachOf(agent.parameters)) ? this.updates : Infinity;
  }

  agentTeleport(index: number, destination: Vector3): void {
    const { crowd } = this;
    const agent = this.agents[index];
    if (!agent) return;
    const extent = this.plugin ? this.getDefaultQueryExtent() : this.extentForNewcomer(agent.parameters);
    const landing = this.landingFor(checkVector('destination', destination), extent);
    if (agent.isStranded !== !landing) crowd.configure(agent.entity, { movedBy: landing ? 'crowd' : 'game' });
    agent.isStranded = !landing;
    if (isSound(destination)) crowd.teleport(agent.entity, landing ?? destination);
    // Babylon's agents stop, and forget where they were going.
    crowd.stop(agent.entity);
    const { x, y, z } = crowd.components.Velocity;
    x[agent.entity] = y[agent.entity] = z[agent.entity] = 0;
    this.locate(agent, 1);
  }

  update(deltaTime: number): void {
    const { crowd, agents } = this;
    if (crowd.disposed) return;
    this.copyObstacles();
    if (!(deltaTime > 0)) return;
    for (let left = Math.min(deltaTime, LONGEST_UPDATE); left > 0 && !crowd.disposed; left -= LONGEST_FRAME) {
      this.updates++;
      if (crowd.update(Math.min(left, LONGEST_FRAME)) > 0) this.lastUpdateWithTick = this.updates;
    }
    // By index, because a listener may add or remove agents, or dispose of the crowd.
    for (let index = 0; index < agents.length && !crowd.disposed; index++) {
      const agent = agents[index];
      if (!agent) continue;
      this.locate(agent, crowd.alpha);
      this.moveTransform(agent);
      const { destination } = agent;
      if (!destination || !this.hasReached(agent, destination)) continue;
      agent.destination = undefined;
      this.tellOfArrival(index, destination);
    }
  }

  private moveTransform({ transform, position }: Agent): void {
    try {
      // A new vector, as Babylon gives: games keep the last one to find the heading, or change this one.
      if (transform) transform.position = position.clone();
    } catch (thrown) {
      this.guard.report("moving an agent's transform", thrown);
    }
  }

  private tellOfArrival(agentIndex: number, destination: Vector3): void {
    this.guard.run('calling an observer of onReachTargetObservable', () =>
      this.onReachTargetObservable.notifyObservers({ agentIndex, destination }),
    );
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
    if (this.crowd.components.Status.state[entity] === ARRIVED && this.lastUpdateWithTick > sentAt) return true;
    const reach = reachOf(parameters);
    return isBeside(position, destination, reach) && Math.abs(position.y - destination.y) < reach;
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
    if (!agent || agent.isStranded) return INVALID;
    return this.crowd.stateOf(agent.entity) === 'onLink' ? OFF_MESH : WALKING;
  }

  overOffmeshConnection(index: number): boolean {
    return this.getAgentState(index) === OFF_MESH;
  }

  setDefaultQueryExtent(extent: Vector3): void {
    checkVector('extent', extent);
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
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
    this.onReachTargetObservable.clear();
    for (const index of this.indices.toReversed()) this.removeAgent(index);
    this.agents.length = this.indices.length = 0;
    this.crowd.dispose();
  }
}
