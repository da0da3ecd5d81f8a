import type { Crowd, Point } from 'bitecs-crowd';

/** Walks from post to post for ever, and rests at each. Call the result on every frame. */
export function patrol(crowd: Crowd, guard: number, posts: Point[], restSeconds = 2) {
  const now = () => crowd.stats.ticks * crowd.timeStep;
  let post = 0;
  let leaveAt = Infinity;
  crowd.setGoal(guard, posts[post]);

  crowd.on('arrived', (entity) => {
    if (entity === guard) leaveAt = now() + restSeconds;
  });
  return () => {
    if (now() < leaveAt || !crowd.hasAgent(guard)) return;
    leaveAt = Infinity;
    post = (post + 1) % posts.length;
    crowd.setGoal(guard, posts[post]);
  };
}
