// Where the busiest arrays lie. They never move, so each instance of the kernel imports them as constants, which the
// engine keeps in registers. An address that is read from memory must be read again after every write.

/** This thread's own memory; see scratch.ts. */
export declare const scratch: usize;

// The agents' tables; see state/agent.ts.
export declare const settings: usize;
export declare const gait: usize;
export declare const orders: usize;
export declare const schedule: usize;
export declare const route: usize;
export declare const passage: usize;
export declare const advice: usize;
export declare const role: usize;
export declare const senses: usize;
export declare const conduct: usize;
export declare const decision: usize;
export declare const motion: usize;
export declare const turning: usize;
/** What each has to show for this tick; see exchange/reports.ts. */
export declare const reports: usize;
/** What each shows to the others; see neighbours/bodies.ts. */
export declare const bodies: usize;
/** See `markChanged` in state/agent.ts. */
export declare const outdated: usize;
/** See motion/leeway.ts. */
export declare const leeway: usize;
export declare const leewayX: usize;
export declare const leewayZ: usize;

export declare const models: usize;
export declare const filters: usize;

// The grid; see neighbours/grid.ts.
export declare const cellStarts: usize;
export declare const cellOf: usize;
export declare const agentInSlot: usize;
export declare const slotOf: usize;
export declare const slotX: usize;
export declare const slotY: usize;
export declare const slotZ: usize;
export declare const slotLayers: usize;
