// One of the scenes on which models are compared.
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { buildNavMesh, type Crowd } from 'bitecs-crowd';
import {
  createScene,
  populateScene,
  type Rectangle,
  type RunMetrics,
  type Scene as Study,
  sceneGeometry,
} from 'bitecs-crowd/analysis';
import { Kit } from '../kit.js';
import { FLAGSTONES, GRASS, pave } from '../stage/paving.js';
import { DARK_STONE } from '../town/site.js';
import { type Activity, type Figure, type Level, overviewOf, type Scenery } from './level.js';

const GROUP_COLOURS = ['#e5484d', '#2f80ed', '#2fa866', '#f2b12e', '#9b59d0', '#19b5c4'].map((hex) =>
  Color3.FromHexString(hex),
);

/** Those who heed nobody. Wider than a person, they are drawn as drums. */
const HEEDLESS = new Color3(0.2, 0.2, 0.22);
const WIDEST_PERSON = 0.4;
const WALL_TOP = '#7d8a99';

const sizeOf = ({ minX, minZ, maxX, maxZ }: Rectangle) => ({
  x: (minX + maxX) / 2,
  z: (minZ + maxZ) / 2,
  width: maxX - minX,
  depth: maxZ - minZ,
});

function figuresOf(metrics: RunMetrics): Figure[] {
  const figures = [
    ['Arrived', 100 * metrics.arrived, 0, '%'],
    ['Mean time', metrics.time, 1, ' s'],
    ['Mean speed', metrics.speed, 2, ' m/s'],
    ['Path length', metrics.pathLength, 1, ' m'],
    ['Turned', metrics.degreesTurned, 0, '°'],
    ['Acceleration', metrics.totalAcceleration, 1, ' m/s'],
    ['Collisions', metrics.collisionsPerStep, 2, ''],
    ['Passing at', metrics.passingDistance, 2, ' m'],
    ['Lane order', metrics.laneOrder, 2, ''],
    ['Stripe angle', metrics.stripeAngle, 0, '°'],
  ] as const;
  return figures.flatMap(([label, value, digits, unit]) =>
    value === undefined ? [] : [[label, value.toFixed(digits) + unit] as const],
  );
}

/** A moving obstacle: a drum of radius 1. */
function createDrum(scene: Scene): Mesh {
  const kit = new Kit();
  kit.lathe(
    [0, 0, 0],
    [
      [1, 0],
      [1, 1.3],
      [0.9, 1.45],
    ],
    20,
    '#c9663f',
  );
  return kit.toMesh('moving obstacle', scene);
}

function runStudy(crowd: Crowd, study: Study, drums: readonly Mesh[]): Activity {
  const run = populateScene(crowd, study);
  const dressed = new WeakSet<object>();
  const { Position } = crowd.components;
  return {
    afterTick: () => run.sync(),
    figures: () => figuresOf(run.metrics()),
    dress(view) {
      let drum = 0;
      for (const entity of crowd.agents) {
        const track = run.trackOf(entity);
        if (!track) continue;
        const { radius = 0, group = 0, obstacle } = track;
        const isDrum = obstacle && radius > WIDEST_PERSON;
        if (isDrum) {
          drums[drum].position.set(Position.x[entity], 0, Position.z[entity]);
          drums[drum++].scaling.set(radius, 1, radius);
        }
        if (dressed.has(track)) continue;
        dressed.add(track);
        view.setLook(entity, {
          visible: !isDrum,
          tint: obstacle ? HEEDLESS : GROUP_COLOURS[group % GROUP_COLOURS.length],
        });
      }
      drums.forEach((mesh, index) => mesh.setEnabled(index < drum));
    },
  };
}

/** The rectangle that the walkers start and end in, which may be much less than the floor. */
function actionOf({ agents }: Study): Rectangle {
  const points = agents.flatMap(({ position, goal }) => [position, goal]);
  const edge = (axis: 'x' | 'z', side: number): number =>
    side * (points.reduce((most, point) => Math.max(most, side * point[axis]), -Infinity) + 1.5);
  return { minX: edge('x', -1), maxX: edge('x', 1), minZ: edge('z', -1), maxZ: edge('z', 1) };
}

function buildStudy(scene: Scene, study: Study): Scenery {
  const floor = sizeOf(study.floor);
  const ground = pave(scene, FLAGSTONES, 1, floor);
  pave(scene, GRASS, 6, { ...floor, width: 3000, depth: 3000 });
  const walls = new Kit();
  for (const { x, z, width, depth } of study.boxes.map(sizeOf))
    walls.box([x, 0, z], [width, 1.2, depth], DARK_STONE, WALL_TOP);
  for (const side of [-1, 1]) {
    walls.box([floor.x, 0, floor.z + side * (floor.depth / 2 + 0.15)], [floor.width + 0.6, 0.25, 0.3], DARK_STONE);
    walls.box([floor.x + side * (floor.width / 2 + 0.15), 0, floor.z], [0.3, 0.25, floor.depth], DARK_STONE);
  }
  const drums = study.movingObstacles.filter(({ radius }) => radius > WIDEST_PERSON).map(() => createDrum(scene));
  const { x, z, width, depth } = sizeOf(actionOf(study));
  return {
    shadowCasters: [walls.toMesh('walls', scene), ...drums],
    ground: [ground],
    overview: (aspect) => overviewOf({ x, y: 0, z }, width, depth, aspect),
    bake: (options) => buildNavMesh(sceneGeometry(study), options),
    populate: (crowd) => runStudy(crowd, study, drums),
  };
}

export function studyLevel(name: string): Level {
  const study = createScene(name);
  return {
    key: name,
    title: name,
    description: study.description,
    capacity: () => study.agents.length + study.movingObstacles.length,
    build: (scene) => buildStudy(scene, study),
  };
}
