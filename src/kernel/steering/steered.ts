// A steered agent goes where the game says, so at a wall it slides or stops. It never looks for a way round.
import { Program, solve } from '../avoidance/linear-program';
import { modelScratch, View } from '../avoidance/view';
import { addWallHalfPlanes } from '../avoidance/wall-planes';
import { most } from '../core/math';
import { WALL_GAP } from '../tuning';
import { prefer } from './situation';

export function slideAlongWalls(self: View): void {
  const program = changetype<Program>(modelScratch());
  program.count = 0;
  program.maxSpeed = self.maxSpeed;
  addWallHalfPlanes(program, self, most(WALL_GAP * self.beat, self.interval));
  solve(program, program.count, self.preferredX, self.preferredZ);
  prefer(self, program.x, program.z, 1);
}
