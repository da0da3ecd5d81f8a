import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { attachCrowd } from 'bitecs-crowd/babylon';
import { describe, expect, test } from 'vitest';
import { at, createStage, EVERYONE, FRAME, instancesOf, verticesOf, walkAndWatch } from './support/stage.js';

async function onePerson(agent = {}, options = {}) {
  const stage = await createStage();
  const view = attachCrowd(stage.scene, stage.crowd, { ...EVERYONE, ...options });
  const entity = stage.crowd.addAgent({ position: at(0, 0), ...agent });
  return { ...stage, view, entity, drawn: () => instancesOf(view)[0] };
}

const farthest = (from, to) => Math.max(...from.map((vertex, k) => vertex.subtract(to[k]).length()));
const angleBetween = (a, b) => Math.abs(Math.atan2(Math.sin(a - b), Math.cos(a - b)));

describe('feet', () => {
  test.each([0.7, 1.3, 1.8])(
    'a planted foot slides less than 15 percent of the way walked at %s m/s',
    async (speed) => {
      const stage = await onePerson();
      const { slide, planted } = walkAndWatch(stage, stage.entity, speed, () => verticesOf(stage.drawn()));
      expect(planted).toBeGreaterThan(0.95);
      expect(slide).toBeLessThan(0.15);
    },
  );

  test('a small person takes shorter steps', async () => {
    const stage = await onePerson({ height: 1.1 });
    const { slide } = walkAndWatch(stage, stage.entity, 1, () => verticesOf(stage.drawn()));
    expect(slide).toBeLessThan(0.15);
  });

  test('a runner leaves the ground between steps', async () => {
    const stage = await onePerson();
    const { planted } = walkAndWatch(stage, stage.entity, 4, () => verticesOf(stage.drawn()));
    expect(planted).toBeGreaterThan(0.3);
    expect(planted).toBeLessThan(0.8);
  });

  test('they stay on the ground, and still, while the person stands', async () => {
    const { play, drawn } = await onePerson();
    play(FRAME);
    const before = verticesOf(drawn());
    play(1.5);
    const after = verticesOf(drawn());
    const soles = (vertices) => vertices.filter((_, k) => before[k].y < 0.01);
    expect(Math.min(...after.map(({ y }) => y))).toBeCloseTo(0, 2);
    expect(farthest(soles(before), soles(after))).toBeLessThan(0.002);
    expect(farthest(before, after)).toBeGreaterThan(0.005);
  });
});

test.each([{}, { acceleration: 1000 }])(
  'the pose never jumps, from standing to running and back: %o',
  async (agent) => {
    const { crowd, entity, play, drawn } = await onePerson({ speed: 3, ...agent });
    play(FRAME);
    let before = verticesOf(drawn(), 'own');
    let recentSpeed = 0;
    for (const speed of [0.4, 1.3, 0, 3, 1.3, 0]) {
      crowd.steer(entity, { x: speed, z: 0 });
      // A swinging foot passes the body at up to three times its speed, and blending between clips adds to that.
      const most = (1.25 + 3 * Math.max(speed, recentSpeed)) * FRAME;
      play(1, () => {
        const now = verticesOf(drawn(), 'own');
        expect(farthest(before, now)).toBeLessThan(most);
        before = now;
      });
      recentSpeed = speed;
    }
  },
);

test('frames between ticks move evenly', async () => {
  const { crowd, entity, play, drawn } = await onePerson();
  crowd.steer(entity, { x: 1.2, z: 0 });
  play(2);
  let x = drawn().position.x;
  play(0.2, () => {
    expect(drawn().position.x - x).toBeCloseTo(1.2 * FRAME, 3);
    x = drawn().position.x;
  });
});

describe('facing', () => {
  test('an agent starts facing its goal, and turns round smoothly', async () => {
    const { crowd, entity, play, drawn } = await onePerson({ goal: at(20, 0) });
    play(FRAME);
    let { yaw } = drawn();
    expect(yaw).toBeCloseTo(Math.PI / 2, 2);
    play(1);
    crowd.setGoal(entity, at(-20, 0));
    play(2, () => {
      expect(angleBetween(yaw, drawn().yaw)).toBeLessThan(0.16);
      yaw = drawn().yaw;
    });
    expect(yaw).toBeCloseTo(-Math.PI / 2, 1);
  });

  test('instances and bound nodes are drawn with Facing, at an even rate between ticks', async () => {
    const { crowd, view, scene, entity, play, drawn } = await onePerson({ facing: { x: 0, z: 1 }, turnRate: 1.5 });
    const [hero, node] = [
      crowd.addAgent({ position: at(0, 5), facing: { x: 0, z: -1 } }),
      new TransformNode('hero', scene),
    ];
    view.bind(hero, node);
    crowd.face(entity, at(9, 0));
    crowd.face(hero, at(-9, 5));
    play(0.2);
    let { yaw } = drawn();
    play(0.5, () => {
      expect(drawn().yaw - yaw).toBeCloseTo(1.5 * FRAME, 2);
      yaw = drawn().yaw;
    });
    play(1);
    expect(drawn().yaw).toBeCloseTo(Math.PI / 2, 3);
    expect(node.rotationQuaternion.toEulerAngles().y).toBeCloseTo(-Math.PI / 2, 3);
  });

  test('shuffles of a few centimetres do not spin it', async () => {
    const { crowd, entity, play, drawn } = await onePerson({ movedBy: 'game' });
    const { Position } = crowd.components;
    play(FRAME);
    const { yaw } = drawn();
    let time = 0;
    play(4, () => {
      time += FRAME;
      Position.x[entity] = 0.03 * Math.sin(7 * time);
      Position.z[entity] = 0.03 * Math.sin(4 * time);
      expect(angleBetween(yaw, drawn().yaw)).toBeLessThan(0.2);
    });
  });

  test('a slow walker faces where it goes', async () => {
    const { crowd, entity, play, drawn } = await onePerson({ speed: 0.2, goal: at(0, 9) });
    play(FRAME);
    crowd.setGoal(entity, at(9, 0));
    play(3);
    expect(drawn().yaw).toBeCloseTo(Math.PI / 2, 1);
  });

  test('a teleport is neither a step nor a turn', async () => {
    const { crowd, entity, play, drawn } = await onePerson();
    // An even number of frames, so that the next falls between two ticks.
    play(0.5);
    const before = drawn();
    crowd.teleport(entity, at(30, 5));
    play(3 * FRAME, () => expect(drawn().position.x).toBeCloseTo(30));
    expect(drawn().yaw).toBeCloseTo(before.yaw);
    expect(farthest(verticesOf(before, 'own'), verticesOf(drawn(), 'own'))).toBeLessThan(0.01);
  });
});

test('an agent that the game moves is drawn where the game put it', async () => {
  const { crowd, entity, play, drawn } = await onePerson({ movedBy: 'game' });
  for (let frame = 1; frame < 8; frame++) {
    crowd.components.Position.x[entity] = frame * 0.02;
    play(FRAME);
    expect(drawn().position.x).toBeCloseTo(frame * 0.02, 5);
  }
});

test('without updating, the picture holds until the game steps the crowd', async () => {
  const { crowd, view, entity, play, drawn } = await onePerson({ goal: at(20, 0) });
  play(1);
  view.update = false;
  const { pose, position } = drawn();
  play(0.5);
  expect([drawn().pose, drawn().position.x]).toEqual([pose, position.x]);
  crowd.step();
  play(FRAME);
  expect(drawn().position.x).toBe(crowd.components.Position.x[entity]);
  expect(drawn().pose).not.toEqual(pose);
});
