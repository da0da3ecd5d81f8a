// How much time each `scene.render()` stands for, whoever runs the loop and however often a frame is drawn.
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import { listen, type Unsubscribe } from './listen.js';

export class FrameClock {
  /** Whether the last render drew the same frame as the one before it, for another of the engine's views. */
  repeats = false;
  private readonly engine: AbstractEngine;
  private readonly subscriptions: Unsubscribe[];
  private frame: 'none' | 'begun' | 'counted' = 'none';
  /** In milliseconds: when the last render was, and what has been counted since the engine's last frame. */
  private renderedAt: number | undefined;
  private countedBetweenFrames = 0;

  constructor(engine: AbstractEngine) {
    this.engine = engine;
    // First in line, since the game's own observers may render.
    this.subscriptions = [
      listen(engine.onBeginFrameObservable, () => (this.frame = 'begun'), true),
      listen(engine.onEndFrameObservable, () => (this.frame = 'none')),
    ];
  }

  /** Call it once in each render. Returns seconds. */
  tick(): number {
    const now = performance.now();
    const sinceLastRender = now - (this.renderedAt ?? now);
    this.renderedAt = now;
    this.repeats = this.frame === 'counted';
    if (this.repeats) return 0;
    return (this.frame === 'begun' ? this.countFrame() : this.countLoneRender(sinceLastRender)) / 1000;
  }

  private countFrame(): number {
    const milliseconds = Math.max(0, this.engine.getDeltaTime() - this.countedBetweenFrames);
    this.frame = 'counted';
    this.countedBetweenFrames = 0;
    return milliseconds;
  }

  /** The engine measures time only in `beginFrame`. Without that, its delta is zero or old, unless the game sets it. */
  private countLoneRender(sinceLastRender: number): number {
    const { engine } = this;
    const delta = engine.getDeltaTime();
    if (Object.hasOwn(engine, 'getDeltaTime') || (engine.frameId === 0 && delta > 0)) return delta;
    this.countedBetweenFrames += sinceLastRender;
    return sinceLastRender;
  }

  dispose(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }
}
