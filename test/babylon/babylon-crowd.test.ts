import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { removeEntity } from 'bitecs';
import { createBabylonCrowd } from 'bitecs-crowd/babylon';
import { describe, expect, test } from 'vitest';
import { switchCrowd } from '../../docs/snippets/from-babylon.js';
import { CROWDS, createGame, createLevel, gap, v } from './support/navigation.js';
import { FRAME } from './support/stage.js';

describe.each(Object.keys(CROWDS))('one script on the crowd of %s', (name) => {
  test('an agent takes its transform round a wall, and reports once that it is there', async () => {
    const { scene, crowd, reached, add, play } = await createGame(name);
    const node = new TransformNode('walker', scene);
    const index = add(v(-5, 1), {}, node);
    crowd.agentGoto(index, v(5, 1));
    play(1);
    const result = new Vector3();
    expect(crowd.getAgentVelocity(index).length()).toBeCloseTo(2, 0);
    crowd.getAgentVelocityToRef(index, result);
    expect(result.equals(crowd.getAgentVelocity(index))).toBe(true);
    crowd.getAgentPositionToRef(index, result);
    expect([result.equals(node.position), result.equals(crowd.getAgentPosition(index))]).toEqual([true, true]);
    expect(gap(crowd.getCorners(index)[0], v(-0.4, 4.4))).toBeLessThan(1);
    crowd.getAgentNextTargetPathToRef(index, result);
    expect(result.equals(crowd.getAgentNextTargetPath(index))).toBe(true);
    expect(gap(result, v(-0.4, 4.4))).toBeLessThan(1);
    expect([crowd.getAgentState(index), crowd.overOffmeshConnection(index), reached]).toEqual([1, false, []]);
    play(9, () => expect(Math.abs(node.position.x) > 0.4 || node.position.z > 4).toBe(true));
    expect(gap(node.position, v(5, 1))).toBeLessThan(0.3);
    expect(reached).toEqual([[index, 5]]);
  });

  test('a listener sends the agent back, and reachRadius says when', async () => {
    const { crowd, reached, add, play } = await createGame(name);
    const index = add(v(-5, 7), { reachRadius: 2 });
    const gaps = [];
    crowd.onReachTargetObservable.add(({ destination }) => {
      gaps.push(gap(destination, crowd.getAgentPosition(index)));
      if (gaps.length < 3) crowd.agentGoto(index, v(-destination.x, 7));
    });
    crowd.agentGoto(index, v(5, 7));
    play(16);
    expect(reached.map(([, x]) => x)).toEqual([5, -5, 5]);
    for (const distance of gaps) expect(distance).toBeCloseTo(1.95, 0.8);
  });

  test('indices count from 0, the lowest free one is reused, and a removed one is ignored', async () => {
    const { crowd, add } = await createGame(name);
    expect([2, 4, 6].map((x) => add(v(x, 0)))).toEqual([0, 1, 2]);
    crowd.removeAgent(1);
    crowd.agentGoto(1, v(5, 5));
    expect([crowd.getAgents(), crowd.getAgentState(1), crowd.getCorners(1)]).toEqual([[0, 2], 0, []]);
    expect(add(v(8, 0))).toBe(1);
    expect(crowd.getAgents()).toEqual([0, 2, 1]);
    expect(crowd.getAgentPosition(1).x).toBeCloseTo(8);
  });

  test("the plugin's obstacles block the way until they are removed", async () => {
    const { plugin, crowd, add, play } = await createGame(name);
    const index = add(v(5, -6));
    const widestOnWayTo = (goal) => {
      let widest = 0;
      crowd.agentGoto(index, goal);
      play(9, () => {
        widest = Math.max(widest, Math.abs(crowd.getAgentPosition(index).x - 5));
      });
      expect(gap(crowd.getAgentPosition(index), goal)).toBeLessThan(0.3);
      return widest;
    };
    const box = plugin.addBoxObstacle(v(5, 0), new Vector3(0.3, 1, 2), Math.PI / 2);
    expect(widestOnWayTo(v(5, 6))).toBeGreaterThan(1.9);
    plugin.removeObstacle(box);
    expect(widestOnWayTo(v(5, -6))).toBeLessThan(0.5);
    plugin.addCylinderObstacle(new Vector3(5, -0.2, 0), 1.2, 2);
    expect(widestOnWayTo(v(5, 6))).toBeGreaterThan(1.1);
  });

  test('a teleport ends the walk', async () => {
    const { crowd, add, play } = await createGame(name);
    const index = add(v(-5, 7));
    crowd.agentGoto(index, v(5, 7));
    play(0.5);
    crowd.agentTeleport(index, v(-5, -7));
    expect(gap(crowd.getAgentPosition(index), v(-5, -7))).toBeLessThan(0.01);
    play(2, () => expect(gap(crowd.getAgentPosition(index), v(-5, -7))).toBeLessThan(0.3));
  });

  test('speed can change, to zero and back', async () => {
    const { crowd, add, play } = await createGame(name);
    const index = add(v(-9, 7));
    crowd.agentGoto(index, v(9, 7));
    for (const maxSpeed of [1, 0, 3]) {
      crowd.updateAgentParameters(index, { maxSpeed });
      play(1.5);
      expect(Math.abs(crowd.getAgentVelocity(index).length() - maxSpeed)).toBeLessThan(0.1);
    }
  });

  test("the plugin's time factor stops it, the game can update it, and they share a query extent", async () => {
    const { plugin, crowd, add, play } = await createGame(name);
    const index = add(v(-5, 7));
    crowd.agentGoto(index, v(5, 7));
    plugin.timeFactor = 0;
    play(1);
    expect(crowd.getAgentPosition(index).x).toBeCloseTo(-5);
    for (let frame = 0; frame < 60; frame++) crowd.update(FRAME);
    expect(crowd.getAgentPosition(index).x).toBeGreaterThan(-4);
    const extent = new Vector3();
    crowd.setDefaultQueryExtent(new Vector3(2, 3, 4));
    crowd.getDefaultQueryExtentToRef(extent);
    expect([extent.y, crowd.getDefaultQueryExtent().z, plugin.getDefaultQueryExtent().x]).toEqual([3, 4, 2]);
  });
});

describe('beyond Babylon', () => {
  test('everyone sent to one place hears that they are there', async () => {
    const { crowd, reached, add, play } = await createGame('bitecs-crowd');
    for (let k = 0; k < 12; k++) crowd.agentGoto(add(v(2 + (k % 6), -6 + Math.floor(k / 6))), v(5, 4));
    play(15);
    expect(reached).toHaveLength(12);
  });

  test('an agent whose entity the game removes is gone', async () => {
    const { crowd, add, play } = await createGame('bitecs-crowd');
    const index = add(v(5, 0));
    removeEntity(crowd.crowd.world, crowd.entityOf(index));
    play(FRAME);
    expect([crowd.getAgents(), crowd.getAgentState(index)]).toEqual([[], 0]);
  });

  test('disposing of the scene, even from a listener, frees the crowd', async () => {
    const { scene, crowd, add } = await createGame('bitecs-crowd');
    for (const x of [3, 6]) crowd.agentGoto(add(v(x, 0)), v(x, 0.1));
    crowd.onReachTargetObservable.add(() => scene.dispose());
    crowd.update(0.1);
    expect([crowd.crowd.disposed, crowd.getAgents()]).toEqual([true, []]);
  });

  test('bad input names the value and changes nothing', async () => {
    const { scene, crowd, add } = await createGame('bitecs-crowd');
    await expect(createBabylonCrowd(scene, {})).rejects.toThrow(/no navmesh; give `plugin`/);
    expect(() => add(v(5, 0), { radius: NaN })).toThrow(/radius is NaN/);
    expect(() => add(v(5, 0), { maxAcceleration: -1 })).toThrow(/maxAcceleration is -1/);
    expect(() => add('here')).toThrow(/position is "here"; give a Vector3/);
    expect(crowd.getAgents()).toEqual([]);
  });

  test("the manual's snippet walks an agent to its goal", async () => {
    const { scene, plugin, play } = await createLevel();
    const node = new TransformNode('guard', scene);
    node.position.x = -5;
    await switchCrowd(scene, plugin, node, v(5, 0));
    play(12);
    expect(node.isEnabled()).toBe(false);
    expect(gap(node.position, v(5, 0))).toBeLessThan(0.3);
  });
});
