// A game's questions about its level. They see obstacles, areas and links as they are now, and change nothing.
import type { Point } from '../../src/math/point.js';

/** Where an agent may go and what it costs. */
export interface RouteFilter {
  /** By area, 0 to 63: how many times longer a step there counts. From 1; Infinity forbids the area. */
  costs?: Readonly<Record<number, number>>;
  /** For a recast-navigation navmesh: a polygon or connection needs one of these flags. @default 0xffff */
  includeFlags?: number;
  /** For a recast-navigation navmesh: a polygon or connection may have none of these flags. @default 0 */
  excludeFlags?: number;
}

/** The kind of agent that a question about the level is asked for. */
export interface QueryOptions {
  /** The areas that it avoids or may not enter. */
  filter?: RouteFilter;
  /** The radius of its body, so that gaps that are too narrow count as closed. @default the navmesh's agentRadius */
  radius?: number;
}

/** What `crowd.findPath` returns. */
export interface Path {
  /** From the start to the end, with a point at each corner and at both ends of each link. */
  points: Point[];
  /** The distance along the points. */
  length: number;
  /** False if the goal is out of reach. The path then ends as near to it as it can. */
  complete: boolean;
  /** Each link on the way leads from `points[index]` to the next point. */
  links: { link: number; index: number }[];
}

/** What `crowd.raycast` returns. */
export interface RayHit {
  /** Whether a wall, an obstacle or a ledge was in the way. */
  blocked: boolean;
  /** Where the ray stopped, on the ground. */
  point: Point;
  /** The unit vector that faces away from the wall, or zero if there was none. Its y is 0. */
  normal: Point;
}

/** The options of `crowd.randomPoint`. */
export interface RandomPointOptions extends QueryOptions {
  /** Only points that can be walked to from here. */
  reachableFrom?: Point;
  /** Only points within `distance` of here, in a straight line. */
  around?: Point;
  /** The radius round `around`. Give both or neither. */
  distance?: number;
  /** Gives numbers from 0 up to 1. Give a seeded one to keep machines in step. @default Math.random */
  random?: () => number;
}

/** A start that is off the navmesh counts as the nearest point on it, however far that is. */
export interface LevelQueries {
  /**
   * The shortest way between two points, or the cheapest with a filter. In this and the other questions about the
   * level, a start that is off the navmesh counts as the nearest point on it.
   */
  findPath(from: Point, to: Point, options?: QueryOptions): Path;
  /** Whether `findPath` would be complete. It needs a search only for a `radius` above the navmesh's. */
  canReach(from: Point, to: Point, options?: QueryOptions): boolean;
  /**
   * Goes straight toward `to` along the navmesh, whatever the height of `to`, until it meets an edge: the margin round a
   * wall or an obstacle, or a ledge.
   */
  raycast(from: Point, to: Point, options?: QueryOptions): RayHit;
  /** The point that a step toward `to` reaches, sliding along walls and taking the floor's height. */
  moveAlong(from: Point, to: Point, options?: QueryOptions): Point;
  /** A point on the navmesh, picked evenly by area, or undefined if there is no such ground. */
  randomPoint(options?: RandomPointOptions): Point | undefined;
}
