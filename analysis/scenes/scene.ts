// A scene is plain data in metres and seconds, on level ground at y = 0.
import type { Geometry, Point } from '../../index.js';

/** A part of the ground whose sides run along the axes, in metres. */
export interface Rectangle {
  /** Its least x. */
  minX: number;
  /** Its least z. */
  minZ: number;
  /** Its greatest x. */
  maxX: number;
  /** Its greatest z. */
  maxZ: number;
}

/** A body that goes straight to its goal, heeds nobody, and is gone when it gets there. */
export interface MovingObstacle {
  /** Where it starts. */
  position: Point;
  /** Where it goes. */
  goal: Point;
  /** Of its body, in metres. */
  radius: number;
  /** The speed that it keeps or prefers, in m/s. */
  speed: number;
}

/** One walker of a scene. */
export interface SceneAgent extends MovingObstacle {
  /** Those who set out together share a number. */
  group: number;
  /** It enters at this time, or as soon after as its place is free. Without one, it is there from the start. */
  startTime?: number;
}

/** A flat level and those who cross it, as plain data. It is not a Babylon scene. */
export interface Scene {
  /** A short name, such as `crossing`. */
  name: string;
  /** What happens in it, in words. */
  description: string;
  /** The ground. */
  floor: Rectangle;
  /** Walls and other fixed obstacles. */
  boxes: Rectangle[];
  /** The walkers. */
  agents: SceneAgent[];
  /** Bodies that the walkers must avoid, and that avoid nobody. */
  movingObstacles: MovingObstacle[];
  /** Whether agents are removed at their goals, or stay there. */
  leaveAtGoal: boolean;
  /** Simulated seconds after which a run ends, whoever is still on the way. */
  timeLimit: number;
}

/** Too high to climb and too low to stand in, so that the navmesh has no island inside a box. */
const BOX_HEIGHT = 1.2;

/** The floor and the boxes as triangles, for `buildNavMesh` or for drawing. */
export function sceneGeometry(
  scene: Pick<Scene, 'floor' | 'boxes'>,
): Geometry & { positions: Float32Array; indices: Uint32Array } {
  const positions: number[] = [];
  const indices: number[] = [];
  const addFace = (corners: number[]): void => {
    const first = positions.length / 3;
    indices.push(...[0, 1, 2, 2, 3, 0].map((corner) => first + corner));
    positions.push(...corners);
  };
  const addLevel = ({ minX, minZ, maxX, maxZ }: Rectangle, y: number): void =>
    addFace([minX, y, minZ, minX, y, maxZ, maxX, y, maxZ, maxX, y, minZ]);
  const addSide = (fromX: number, fromZ: number, toX: number, toZ: number): void =>
    addFace([fromX, BOX_HEIGHT, fromZ, fromX, 0, fromZ, toX, 0, toZ, toX, BOX_HEIGHT, toZ]);

  addLevel(scene.floor, 0);
  for (const box of scene.boxes) {
    addLevel(box, BOX_HEIGHT);
    addSide(box.minX, box.minZ, box.minX, box.maxZ);
    addSide(box.minX, box.maxZ, box.maxX, box.maxZ);
    addSide(box.maxX, box.maxZ, box.maxX, box.minZ);
    addSide(box.maxX, box.minZ, box.minX, box.minZ);
  }
  return { positions: new Float32Array(positions), indices: new Uint32Array(indices) };
}
