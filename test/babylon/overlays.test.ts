import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createWorld, removeEntity } from 'bitecs';
import { buildNavMesh, createCrowd, gradientVision, hrvo, orca, predictive, velocitySpace } from 'bitecs-crowd';
import { attachOverlays, navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { COLOURS } from '../../systems/babylon/overlays/colours.js';

let scene;
let crowd;
const at = (x, z) => ({ x, y: 0, z });

beforeEach(async () => {
  scene = new Scene(new NullEngine());
  scene.activeCamera = new ArcRotateCamera('camera', -Math.PI / 2, 0.3, 30, Vector3.Zero(), scene);
  const floor = CreateGround('floor', { width: 30, height: 30 }, scene);
  crowd = await createCrowd(createWorld(), { navMesh: await navMeshFromMeshes(floor) });
  floor.dispose();
});
afterEach(() => {
  crowd.dispose();
  scene.getEngine().dispose();
});

function steps(count) {
  for (let tick = 0; tick < count; tick++) crowd.step();
}

/** The triangles that a frame draws for one overlay. */
function drawn(name) {
  scene.render();
  const mesh = scene.getMeshByName(`crowd overlay: ${name}`);
  if (!mesh.isEnabled()) return [];
  const [positions, colours] = ['position', 'color'].map((kind) => mesh.getVerticesData(kind));
  const vertex = (index) => ({
    x: positions[3 * index],
    z: positions[3 * index + 2],
    colour: colours.slice(4 * index, 4 * index + 4),
  });
  return Array.from({ length: mesh.subMeshes[0].verticesCount / 3 }, (_, triangle) =>
    [0, 1, 2].map((corner) => vertex(3 * triangle + corner)),
  );
}

const inColour = (triangles, wanted) =>
  triangles.filter(([{ colour }]) => wanted.every((channel, index) => Math.abs(channel - colour[index]) < 1e-3));

function covers(triangles, { x, z }) {
  const side = (a, b) => (b.x - a.x) * (z - a.z) - (b.z - a.z) * (x - a.x);
  return triangles.some(
    ([a, b, c]) => Math.abs(Math.sign(side(a, b)) + Math.sign(side(b, c)) + Math.sign(side(c, a))) === 3,
  );
}

/** Two who are about to meet, and the first one's place. */
function meeting(model) {
  const agent = crowd.addAgent({ position: at(-2, 0), goal: at(10, 0), velocity: { x: 1.3, z: 0 }, model });
  const other = crowd.addAgent({ position: at(1, 0.2), goal: at(-10, 0.2), velocity: { x: -1.3, z: 0 }, model });
  steps(2);
  const { Position } = crowd.components;
  const beside = (entity, x, z) => at(Position.x[entity] + x, Position.z[entity] + z);
  return { agent, other, beside };
}

test('nothing is drawn until it is asked for', () => {
  meeting(orca());
  attachOverlays(scene, crowd);
  scene.render();
  expect(scene.meshes.filter((mesh) => mesh.isEnabled())).toEqual([]);
});

test('the navmesh overlay follows obstacles, and can be switched off', () => {
  const overlays = attachOverlays(scene, crowd, { navMesh: true });
  const spot = at(3.1, 4.3);
  expect(covers(drawn('navmesh'), spot)).toBe(true);
  crowd.addObstacle({ position: spot, radius: 2, height: 2 });
  steps(1);
  expect(covers(drawn('navmesh'), spot)).toBe(false);
  expect(covers(drawn('navmesh'), at(-3.1, 4.3))).toBe(true);
  overlays.configure({ navMesh: false });
  expect(drawn('navmesh')).toEqual([]);
});

test('the navmesh that is drawn follows a swap', async () => {
  attachOverlays(scene, crowd, { navMesh: true });
  const [west, east] = [at(-3.1, 4.3), at(3.1, 4.3)];
  expect([west, east].map((spot) => covers(drawn('navmesh'), spot))).toEqual([true, true]);
  crowd.setNavMesh(await buildNavMesh({ positions: [0, 0, 0, 0, 0, 20, 20, 0, 0] }));
  expect([west, east].map((spot) => covers(drawn('navmesh'), spot))).toEqual([false, true]);
});

test('routes, velocities and personal space are drawn to scale', () => {
  const agent = crowd.addAgent({ position: at(0, 0), goal: at(10, 0), personalSpace: 0.5 });
  steps(45);
  attachOverlays(scene, crowd, { routes: true, velocities: true, personalSpace: true });
  const reach = (colour) =>
    Math.max(...inColour(drawn('agents'), colour).flatMap((corners) => corners.map(({ x }) => x)));
  const x = crowd.components.Position.x[agent];
  const { preferred, chosen } = crowd.velocitiesOf(agent);
  expect(preferred.x).toBeGreaterThan(1);
  expect(reach(COLOURS.route)).toBeCloseTo(10, 1);
  expect(reach(COLOURS.preferred)).toBeCloseTo(x + preferred.x, 3);
  expect(reach(COLOURS.chosen)).toBeCloseTo(x + chosen.x, 3);
  expect(reach(COLOURS.personalSpace)).toBeCloseTo(x + 0.75, 3);
});

test.each([false, true])('maxAgents keeps those in the middle of the picture (right-handed: %s)', (rightHanded) => {
  scene.useRightHandedSystem = rightHanded;
  for (const x of [-9, 9, -1, 6, 1]) crowd.addAgent({ position: at(x, 0) });
  steps(1);
  attachOverlays(scene, crowd, { personalSpace: true, maxAgents: 2 });
  expect(new Set(drawn('agents').map(([{ x }]) => Math.round(x)))).toEqual(new Set([-1, 1]));
});

test('density is red in a crush, blue round a loner and absent elsewhere', () => {
  for (let index = 0; index < 64; index++)
    crowd.addAgent({ position: at(4 + 0.55 * (index % 8), 4 + 0.55 * Math.floor(index / 8)) });
  crowd.addAgent({ position: at(-6, -6) });
  attachOverlays(scene, crowd, { density: true });
  const triangles = drawn('density');
  const colourAt = (x, z) => triangles.flat().find((vertex) => Math.hypot(vertex.x - x, vertex.z - z) < 0.1).colour;
  expect(colourAt(6, 6)[0]).toBeGreaterThan(colourAt(6, 6)[2] + 0.5);
  expect(colourAt(-6, -6)[2]).toBeGreaterThan(colourAt(-6, -6)[0] + 0.5);
  expect(covers(triangles, at(-6.2, 6.1))).toBe(false);
});

const dot = (a, b) => a.x * b.x + a.z * b.z;
const from = (origin, point) => ({ x: point.x - origin.x, z: point.z - origin.z });
const turn = (a, b) => a.x * b.z - a.z * b.x;

test.each([
  [
    'half-planes',
    orca,
    ({ halfPlanes }, velocity) => halfPlanes.some(({ point, normal }) => dot(from(point, velocity), normal) < 0),
  ],
  [
    'cones',
    hrvo,
    // Between the legs is a positive mix of the two, whichever way round they are.
    ({ cones }, velocity) =>
      cones.some(
        ({ apex, right, left }) =>
          turn(from(apex, velocity), left) / turn(right, left) > 0 &&
          turn(right, from(apex, velocity)) / turn(right, left) > 0,
      ),
  ],
])('the shaded velocities are exactly those that the %s forbid', (_, model, forbids) => {
  const { agent, beside } = meeting(model());
  attachOverlays(scene, crowd, { selected: agent });
  const shaded = inColour(drawn('reasoning'), COLOURS.forbidden.slice(0, 3)).filter(([{ colour }]) => colour[3] < 0.5);
  const { reasoning } = crowd.inspect(agent);
  const velocities = Array.from({ length: 400 }, (_, index) => ({
    x: 0.131 * (index % 20) - 1.24,
    z: 0.127 * Math.floor(index / 20) - 1.2,
  }));
  const expected = velocities.map((velocity) => forbids(reasoning, velocity));
  expect(new Set(expected).size).toBe(2);
  expect(velocities.map(({ x, z }) => covers(shaded, beside(agent, x, z)))).toEqual(expected);
});

test('neighbours are ringed, and sampled costs and forces are drawn', () => {
  const { agent, other, beside } = meeting(velocitySpace());
  attachOverlays(scene, crowd, { selected: agent });
  expect(covers(inColour(drawn('reasoning'), COLOURS.neighbour), beside(other, 0.28, 0.01))).toBe(true);
  const { samples } = crowd.inspect(agent).reasoning;
  const spots = drawn('reasoning').filter(([{ colour }]) => colour[3] === Math.fround(0.95));
  expect(samples.length).toBeGreaterThan(0);
  for (const { velocity } of samples.slice(0, 20))
    expect(covers(spots, beside(agent, velocity.x + 0.001, velocity.z + 0.002))).toBe(true);

  crowd.configure(agent, { model: predictive() });
  steps(1);
  const { force } = crowd.inspect(agent).reasoning.forces.find(({ source }) => source === 'agent');
  const near = 0.05 / Math.hypot(force.x, force.z);
  expect(covers(inColour(drawn('reasoning'), COLOURS.forbidden), beside(agent, force.x * near, force.z * near))).toBe(
    true,
  );
});

test('a vision model shows its retina over its cost map, until the agent is gone', () => {
  const { agent } = meeting(gradientVision());
  attachOverlays(scene, crowd, { selected: agent });
  scene.render();
  const panel = scene.getMeshByName('crowd overlay: retina');
  const { width, height, distance } = crowd.inspect(agent).reasoning.retina;
  const texture = panel.material.diffuseTexture;
  expect(panel.isEnabled()).toBe(true);
  expect(texture.getSize()).toEqual({ width, height: 2 * height });
  const pixels = texture.getInternalTexture()._bufferView;
  const opaque = Array.from({ length: pixels.length / 4 }, (_, pixel) => pixels[4 * pixel + 3] === 255);
  const seen = [...distance].map(Number.isFinite);
  expect(seen).toContain(true);
  expect(opaque).toEqual([...seen, ...seen]);

  removeEntity(crowd.world, agent);
  expect(drawn('reasoning')).toEqual([]);
  expect(panel.isEnabled()).toBe(false);
});

test('drawing changes nothing in the crowd', () => {
  const { agent } = meeting(predictive());
  const before = crowd.checksum();
  attachOverlays(scene, crowd, {
    navMesh: true,
    routes: true,
    velocities: true,
    personalSpace: true,
    density: true,
    selected: agent,
  });
  scene.render();
  expect(crowd.checksum()).toBe(before);
});

test('a bad option is named and changes nothing', () => {
  const overlays = attachOverlays(scene, crowd, { navMesh: true });
  expect(() => overlays.configure({ navMesh: false, route: true })).toThrow(/no option "route"/);
  expect(() => overlays.configure({ navMesh: false, density: 'yes' })).toThrow(/density is "yes"; give true or false/);
  expect(() => overlays.configure({ navMesh: false, maxAgents: 0 })).toThrow(/maxAgents is 0/);
  expect(() => attachOverlays(scene, Promise.resolve(crowd))).toThrow(/crowd is an object; give/);
  expect(drawn('navmesh')).not.toEqual([]);
});

test.each(['overlays', 'crowd'])('disposing of the %s leaves nothing in the scene', (what) => {
  const { agent } = meeting(gradientVision());
  const overlays = attachOverlays(scene, crowd, { navMesh: true, selected: agent });
  scene.render();
  ({ overlays, crowd })[what].dispose();
  scene.render();
  expect([scene.meshes, scene.materials, scene.textures]).toEqual([[], [], []]);
  expect(scene.onBeforeActiveMeshesEvaluationObservable.hasObservers()).toBe(false);
});

test('overlays are no part of a level that is baked while they show', async () => {
  attachOverlays(scene, crowd, { navMesh: true });
  expect(drawn('navmesh').length).toBeGreaterThan(0);
  await expect(navMeshFromMeshes(scene.meshes)).rejects.toThrow(/holds no triangles/);
});
