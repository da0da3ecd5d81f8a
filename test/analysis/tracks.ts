/** Samples `place(time)`, which gives [x, z], ten times a second. */
export function trackOf(place, seconds, more = {}, start = 0) {
  const time = Array.from({ length: Math.round(seconds * 10) + 1 }, (_, sample) => start + sample / 10);
  return { id: 'a', time, x: time.map((t) => place(t)[0]), z: time.map((t) => place(t)[1]), ...more };
}

export const straight = ([x, z], [vx, vz], seconds, more = {}) =>
  trackOf((t) => [x + vx * t, z + vz * t], seconds, more);

export const range = (count) => Array.from({ length: count }, (_, index) => index);
