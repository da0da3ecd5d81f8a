import { orca } from 'bitecs-crowd';
import { calibrate, type ReplayResult, replay, type Track } from 'bitecs-crowd/analysis';

export async function fitAndTest(fitTracks: Track[], testTracks: Track[]): Promise<ReplayResult> {
  const { parameters } = await calibrate(orca, fitTracks, { episodes: 300 });
  return replay(testTracks, { model: orca(parameters) });
}
