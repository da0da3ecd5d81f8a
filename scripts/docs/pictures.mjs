// Draws the manual's pictures of behaviour from real runs. Look at them afterward: each caption claims something.
import { writeFileSync } from 'node:fs';
import { drawStrip, film } from './film-strip.mjs';

const [BLUE, ORANGE, GREEN, PURPLE] = ['#1f6fc5', '#e07b1a', '#2e9a5b', '#9a4fb5'];

const at = (x, z) => ({ x, y: 0, z });
const area = (minX, minZ, maxX, maxZ) => ({ minX, minZ, maxX, maxZ });
const around = (x, z) => area(-x, -z, x, z);
const wallWithGap = (width) => [area(-0.3, width / 2, 0.3, 20), area(-0.3, -20, 0.3, -width / 2)];
const block = (x, z, columns, rows, gap = 0.9) =>
  Array.from({ length: columns * rows }, (_, k) =>
    at(x + ((k % columns) - (columns - 1) / 2) * gap, z + (Math.floor(k / columns) - (rows - 1) / 2) * gap),
  );

const STORIES = {
  door: {
    floor: around(24, 20),
    view: around(7, 5),
    boxes: wallWithGap(1),
    moments: [
      [1, 'both groups make for the door'],
      [9, 'one goes, and the other waits'],
      [22, 'they have changed over'],
    ],
    start(_, add) {
      for (const [colour, side] of [
        [BLUE, -1],
        [ORANGE, 1],
      ]) {
        for (const position of block(5 * side, 0, 4, 5))
          add(colour, { position, goal: at(position.x - 22 * side, position.z) });
      }
    },
  },
  junction: {
    floor: around(40, 40),
    view: around(12, 12),
    boxes: [area(3, 3, 40, 40), area(-40, 3, -3, 40), area(3, -40, 40, -3), area(-40, -40, -3, -3)],
    moments: [
      [2, 'four crowds come to a junction'],
      [14, 'one street crosses'],
      [28, 'then the other'],
    ],
    start(_, add) {
      const turns = [
        ({ x, z }) => at(x, z),
        ({ x, z }) => at(-x, -z),
        ({ x, z }) => at(-z, x),
        ({ x, z }) => at(z, -x),
      ];
      [BLUE, ORANGE, GREEN, PURPLE].forEach((colour, arm) => {
        for (const place of block(-13, 0, 10, 5, 1))
          add(colour, { position: turns[arm](place), goal: turns[arm](at(place.x + 44, place.z)) });
      });
    },
  },
  horde: {
    floor: around(20, 20),
    view: area(-9, -4.5, 4, 4.5),
    boxes: [],
    moments: [
      [1, 'they come from one side'],
      [5, 'the first go round'],
      [16, 'the rings have closed'],
    ],
    start(crowd, add) {
      const target = add(BLUE, { position: at(0, 0), holdGround: true });
      for (const position of block(-7, 0, 5, 8))
        crowd.follow(add(ORANGE, { position }), target, { distance: 1, surround: true });
    },
  },
  formation: {
    floor: around(24, 20),
    view: around(12, 5),
    boxes: wallWithGap(1.8),
    moments: [
      [5, 'a wedge on the march'],
      [13, 'it files through the gate'],
      [28, 'and forms again'],
    ],
    start(crowd, add) {
      const soldiers = block(-14, 0, 2, 5).map((position) => add(BLUE, { position }));
      crowd.moveGroup(soldiers, at(8, 0), { formation: 'wedge' });
    },
  },
};

for (const [name, story] of Object.entries(STORIES))
  writeFileSync(`docs/images/${name}.svg`, drawStrip(story, await film(story)));
