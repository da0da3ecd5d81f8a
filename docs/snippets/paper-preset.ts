import { createWorld } from 'bitecs';
import { createCrowd, velocitySpace } from 'bitecs-crowd';

export const crowd = await createCrowd(createWorld(), {
  model: velocitySpace({ preset: 'paper' }), // the paper's equations and numbers
  help: false, // nothing else keeps bodies apart, takes turns or smooths motion
  decisionInterval: 0, // everyone decides on every tick
});
