import { defineModel, type Model } from 'bitecs-crowd';

/** Stays `headway` seconds behind whoever is in its way, and steers round them. */
export function headwayKeeper(headway = 1): Model {
  return defineModel({
    name: 'headwayKeeper',
    parameters: { headway },
    decide({ preferred, neighbours, radius, personalSpace, targetDistance }, chosen) {
      const speed = Math.sqrt(preferred.x * preferred.x + preferred.z * preferred.z);
      if (speed === 0) return;
      const aheadX = preferred.x / speed;
      const aheadZ = preferred.z / speed;
      let forward = speed;
      let leftward = 0;
      for (let other = 0; other < neighbours.count; other++) {
        const bodies = radius + neighbours.radius[other];
        const ahead = neighbours.x[other] * aheadX + neighbours.z[other] * aheadZ;
        const left = neighbours.z[other] * aheadX - neighbours.x[other] * aheadZ;
        const intrusion = bodies + personalSpace - Math.abs(left);
        if (ahead <= 0 || ahead > targetDistance || intrusion <= 0) continue;
        if (Math.abs(left) < bodies) forward = Math.min(forward, Math.max(ahead - bodies, 0) / headway);
        // Someone dead ahead is passed on the right. The nearer they are, the harder the turn.
        leftward += ((left < -0.1 * radius ? 2 : -2) * speed * intrusion) / (ahead + bodies);
      }
      chosen.x = forward * aheadX - leftward * aheadZ;
      chosen.z = forward * aheadZ + leftward * aheadX;
    },
  });
}
