import { checkTracks, endOf, positionAt, SAME_TIME, startOf, type Track } from '../track.js';
import { Meter, type MeteredBody, type Metrics, SAMPLE_INTERVAL } from './meter.js';

/** Measures recorded or simulated tracks, each from its first sample to its last. */
export function measureTracks(tracks: readonly Track[]): Metrics {
  checkTracks(tracks);
  const meter = new Meter();
  const waiting = tracks.toSorted((a, b) => startOf(a) - startOf(b));
  let entered = 0;
  let present: { track: Track; body: MeteredBody }[] = [];

  // Each pass of the outer loop covers one stretch of time in which someone is there.
  while (entered < waiting.length) {
    const start = startOf(waiting[entered]);
    for (let sample = 0; sample === 0 || present.length > 0; sample++) {
      const time = start + sample * SAMPLE_INTERVAL;
      while (entered < waiting.length && startOf(waiting[entered]) <= time + SAME_TIME) {
        const track = waiting[entered++];
        present.push({ track, body: meter.enter(track, positionAt(track, time), positionAt(track, Infinity)) });
      }
      present = present.filter(({ track }) => endOf(track) >= time - SAME_TIME);
      const bodies = present.map(({ track, body }) => Object.assign(body, positionAt(track, time)));
      if (bodies.length > 0) meter.sample(time, bodies);
    }
  }
  return meter.metrics();
}
