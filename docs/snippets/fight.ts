import { removeEntity } from 'bitecs';
import type { Crowd } from 'bitecs-crowd';
import type { CrowdView } from 'bitecs-crowd/babylon';

export function strikeDown(crowd: Crowd, view: CrowdView, attacker: number, victim: number) {
  crowd.stop(attacker);
  view.play(attacker, 'strike');
  const stopListening = view.on('clipEnd', (entity) => {
    if (entity !== attacker) return;
    stopListening();
    view.play(attacker, 'wave', { loop: true });
  });

  view.play(victim, 'fall', { linger: 30 });
  removeEntity(crowd.world, victim); // it blocks nobody now, and its body falls and lies there for 30 seconds
}
