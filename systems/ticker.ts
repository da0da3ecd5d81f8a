// Runs the stages in order, and turns frame times into fixed ticks.
import { describe } from '../src/check.js';
import { ORDER_JOIN } from '../src/kernel/constants.js';
import { avoid } from './avoid.js';
import { follow } from './follow.js';
import { gather } from './gather.js';
import { move } from './move.js';
import { perceive } from './perceive.js';
import { plan } from './plan.js';
import { scatter } from './scatter.js';
import type { Context } from './state/context.js';
import { loadWalkedMesh } from './state/terrain.js';

export const STAGE_NAMES = ['gather', 'plan', 'follow', 'perceive', 'avoid', 'move', 'scatter'] as const;
const STAGES: readonly ((context: Context, interleaved: boolean) => void)[] = [
  gather,
  plan,
  follow,
  perceive,
  avoid,
  move,
  scatter,
];

/** After a long pause, such as a hidden tab, the crowd goes on from where it was instead of racing to catch up. */
const LONGEST_FRAME = 0.25;
/** In ticks. Frame times that add up to a whole tick must make one, however they round. */
const ROUNDING = 1e-6;

export class Ticker {
  alpha = 1;
  stopped = false;
  /** Time that no tick has used yet, in ticks. */
  backlog = 0;
  private nextStage = 0;
  private doing: 'nothing' | 'a stage' | 'a listener' = 'nothing';

  constructor(private readonly context: Context) {}

  checkBetweenTicks(action: string): void {
    if (this.nextStage === 0) return;
    throw new Error(`${action} was called when ${STAGE_NAMES[this.nextStage]} is due; call it after scatter.`);
  }

  /** A custom model runs inside a stage, and may not call the crowd from there. */
  checkOutsideStage(): void {
    if (this.doing === 'a stage')
      throw new Error("The crowd was called from a model's decide; use only its Perception.");
  }

  private checkDue(stage: number): void {
    if (this.doing !== 'nothing')
      throw new Error(`The crowd was stepped from inside ${this.doing}; step it after this tick.`);
    if (stage !== this.nextStage) {
      const order = STAGE_NAMES.join(', ');
      throw new Error(
        `${STAGE_NAMES[stage]} was called when ${STAGE_NAMES[this.nextStage]} is due; call ${order} in turn.`,
      );
    }
  }

  runStage(stage: number, interleaved: boolean): void {
    this.checkDue(stage);
    try {
      this.doing = 'a stage';
      if (stage > 0) loadWalkedMesh(this.context);
      STAGES[stage](this.context, interleaved);
      this.nextStage = (stage + 1) % STAGES.length;
      if (this.nextStage !== 0) return;
      this.alpha = 1;
      this.doing = 'a listener';
      this.context.events.deliver(this.isCurrent);
    } finally {
      this.doing = 'nothing';
    }
  }

  step(): void {
    for (let stage = 0; stage < STAGES.length; stage++) this.runStage(stage, false);
  }

  update(seconds: number): number {
    if (typeof seconds !== 'number')
      throw new TypeError(`seconds is ${describe(seconds)}; give the frame's time in seconds.`);
    this.checkDue(0);
    const { timeStep } = this.context;
    if (seconds > 0) this.backlog += Math.min(seconds, Math.max(LONGEST_FRAME, timeStep)) / timeStep;
    // Settled before any listener runs, since one may save or restore.
    const due = Math.max(Math.floor(this.backlog + ROUNDING), 0);
    this.backlog -= due;
    let ticks = 0;
    for (; ticks < due && !this.stopped; ticks++) this.step();
    this.alpha = Math.min(Math.max(this.backlog, 0), 1);
    return ticks;
  }

  private readonly isCurrent = (entity: number): boolean =>
    this.context.agents.has(entity) && !this.context.columns.isMarked('orders', entity, ORDER_JOIN);
}
