import type { Demo } from '../demo.js';

/** By their place on the keyboard: how far each goes to the right and ahead. */
const DIRECTIONS: Record<string, readonly [number, number]> = {
  KeyW: [0, 1],
  ArrowUp: [0, 1],
  KeyS: [0, -1],
  ArrowDown: [0, -1],
  KeyA: [-1, 0],
  ArrowLeft: [-1, 0],
  KeyD: [1, 0],
  ArrowRight: [1, 0],
};

/** Returns a function that points the player the way the keys do, as the camera sees it. Call it every frame. */
export function listenForKeys(demo: Demo): () => void {
  const held = new Set<string>();
  addEventListener('keydown', (event) => {
    const isTyping = event.target instanceof Element && event.target.closest('#panel');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.code in DIRECTIONS) held.add(event.code);
    if (event.code === 'KeyF') demo.strike();
    // On a button, the space bar presses it.
    if (event.code === 'Space' && !(event.target instanceof HTMLButtonElement)) demo.state.paused = !demo.state.paused;
  });
  addEventListener('keyup', ({ code }) => held.delete(code));
  addEventListener('blur', () => held.clear());

  return () => {
    const [right, ahead] = [0, 1].map((axis) =>
      Math.sign([...held].reduce((sum, code) => sum + DIRECTIONS[code][axis], 0)),
    );
    const length = Math.hypot(right, ahead) || 1;
    for (const { player, stage } of demo.runs) {
      const [cos, sin] = [Math.cos(stage.camera.alpha) / length, Math.sin(stage.camera.alpha) / length];
      if (player) player.direction = { x: -ahead * cos - right * sin, z: -ahead * sin + right * cos };
    }
  };
}
