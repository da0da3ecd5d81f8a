import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';
import type { Player } from '../people/player.js';
import { Command } from '../skirmish/command.js';
import { buildFort, FIELD_HALF, LAIRS, PLAYER_START, POSTS, YARD } from '../skirmish/fort.js';
import { startSkirmish } from '../skirmish/game.js';
import { FLAGSTONES, GRASS, pave } from '../stage/paving.js';
import type { Activity, Figure, Level, Scenery } from './level.js';

function figuresOf(crowd: Crowd, { game, selected }: Command, player: Player): Figure[] {
  const marching = [...game.squad].filter((soldier) => crowd.remainingDistance(soldier) > 0);
  return [
    ['Health', String(game.health.get(player.entity) ?? 'fallen')],
    ['Raiders', String(game.raiders.size)],
    ['Felled', String(game.score.fallen)],
    ['Selected', `${selected.length} of ${game.squad.size}`],
    ['Marching', String(marching.length)],
  ];
}

function skirmishActivity(scene: Scene, crowd: Crowd): Activity {
  let playing: { command: Command; player: Player } | undefined;
  return {
    playerStart: PLAYER_START,
    get command() {
      return playing?.command;
    },
    begin(view, player) {
      const game = startSkirmish(crowd, view, player.entity, POSTS, LAIRS);
      playing = { command: new Command(scene, crowd, view, game), player };
    },
    afterTick() {
      if (!playing) return;
      playing.command.game.tick();
      playing.player.isDown = !playing.command.game.health.has(playing.player.entity);
    },
    dress: () => playing?.command.draw(),
    figures: () => (playing ? figuresOf(crowd, playing.command, playing.player) : []),
  };
}

function buildSkirmish(scene: Scene): Scenery {
  const fort = buildFort().toMesh('fort', scene);
  const field = pave(scene, GRASS, 2, { width: 2 * FIELD_HALF, depth: 2 * FIELD_HALF });
  pave(scene, FLAGSTONES, 1, YARD);
  pave(scene, { ...GRASS, paint: '#7c9c5b', joints: '#7c9c5b' }, 6, { width: 3000, depth: 3000 });
  return {
    shadowCasters: [fort],
    ground: [field],
    overview: (aspect) => [-Math.PI / 2, 0.85, aspect > 1 ? 30 : 44, 0, 1, -1],
    bake: (options) => navMeshFromMeshes([field, fort], options),
    populate: (crowd) => skirmishActivity(scene, crowd),
  };
}

export const skirmishLevel: Level = {
  key: 'skirmish',
  title: 'Skirmish',
  description: 'Run with W A S D, strike with F, and order your squad.',
  capacity: () => 100,
  hasOwnCast: true,
  build: buildSkirmish,
};
