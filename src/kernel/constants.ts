// Numbers that the kernel and the TypeScript side must agree on. This file is valid in both languages.

/** The radius, in metres, of the person whom every default length is meant for. */
export const REFERENCE_RADIUS = 0.25;

/** The most neighbours and walls that one agent perceives. */
export const MAX_NEIGHBOURS = 256;
export const MAX_WALLS = 64;
/** A model that asks for more neighbours than this gets everyone in range, in no order. */
export const MAX_RANKED_NEIGHBOURS = 32;

// Each thread's scratch memory, in bytes from its start. Columns have room for a last, partly used group of four.
export const VIEW_OFFSET = 0;
export const NEIGHBOURS_OFFSET = 256;
export const NEIGHBOUR_COLUMN_BYTES = (MAX_NEIGHBOURS + 16) * 4;
export const WALLS_OFFSET = NEIGHBOURS_OFFSET + 12 * NEIGHBOUR_COLUMN_BYTES;
export const WALL_COLUMN_BYTES = (MAX_WALLS + 16) * 4;
export const STAGE_SCRATCH_OFFSET = 16384;
export const MODEL_SCRATCH_OFFSET = 65536;
export const RAYS_SCRATCH_OFFSET = 229376;
export const SCRATCH_BYTES = RAYS_SCRATCH_OFFSET + 8192;

/** The kind of a model that is written in TypeScript. avoidance/decide.ts has the others. */
export const KIND_SCRIPT = 0;

/** A model's record: its header, its density filter's parameters, then its own. In words. */
export const MODEL_FILTER_WORD = 14;
export const MODEL_PARAMETERS_WORD = 16;
export const MODEL_WORDS = 48;

// What a model can say about its reasoning; see `trace` in avoidance/view.ts.
export const TRACE_HALF_PLANE = 1;
export const TRACE_CONE = 2;
export const TRACE_SAMPLE = 3;
export const TRACE_FORCE = 4;
export const TRACE_RETINA = 5;
export const TRACE_PIXEL = 6;
export const TRACE_WORDS = 7;
export const MAX_TRACES = 16384;

/** The bits of `Edge.info`. An off-mesh link's id lies above them. */
export const EDGE_STARTS_AT_WALL = 1;
export const EDGE_ENDS_AT_WALL = 2;
export const EDGE_LINK_SHIFT = 2;
export const AREA_COUNT = 64;

/** Where the `Simulation` record lies. The kernel's own constants lie below it. */
export const SIMULATION_ADDRESS = 49152;
// The records of route planning, of which there is one each.
export const PLAN_ADDRESS = SIMULATION_ADDRESS + 2048;
export const REQUEST_ADDRESS = PLAN_ADDRESS + 512;
export const KNOWN_SIDES_ADDRESS = REQUEST_ADDRESS + 512;
export const LABELS_ADDRESS = KNOWN_SIDES_ADDRESS + 512;
export const REGIONS_ADDRESS = LABELS_ADDRESS + 512;
export const DISTRICTS_ADDRESS = REGIONS_ADDRESS + 512;
export const SURVEY_ADDRESS = DISTRICTS_ADDRESS + 512;
/** The fields, and after them the table of demand. */
export const FIELDS_ADDRESS = SURVEY_ADDRESS + 512;
/** Everything from here on is laid out by src/wasm/arena.ts. */
export const ARENA_ADDRESS = 65536;

/** The most corners of its route that an agent holds. It plans again before they run out. */
export const MAX_CORNERS = 64;
// `Corner.info`. With neither side, the corner is a point to reach: the route's end, or an end of a link.
export const TURNS_LEFT = 1;
export const TURNS_RIGHT = 2;
/** No wall stands here, so the corner may be cut once the next is in sight. */
export const IN_THE_OPEN = 4;
export const LINK_EXIT = 8;
/** The id of the link that starts here lies above the other bits. */
export const CORNER_LINK_SHIFT = 4;
/** But for this one: the game moves agents over that link. */
export const MANUAL_LINK = 1 << 31;

/** Each length by which a side is farther from a goal out of reach than the nearest is worth this much walking. */
export const SIDE_WEIGHT = 2.5;
/** The most searches that are shared at one time, and the goals whose demand for one is counted. */
export const FIELD_COUNT = 6;
export const DEMAND_SLOTS = 31;
/** The tables of labels: one for each field, then these. */
export const SURVEY_LABELS = FIELD_COUNT;
export const OWN_LABELS = FIELD_COUNT + 1;
/** A multiple of four. */
export const LANDMARKS = 16;
/** The most sides from which a goal out of reach is approached. */
export const MAX_ENDS = 4;
/** The filters for which what can be reached is kept. */
export const REGION_MAPS = 8;
/** A power of two. */
export const MAX_DISTRICTS = 1024;
/** The side of the square of cells that holds the jam map. Larger levels wrap around. */
export const JAM_SIDE = 128;
/** A filter's record: the cost of each area, then the flags to include and to exclude. */
export const FILTER_WORDS = AREA_COUNT + 2;
export const EVENT_WORDS = 3;

// The work that threads share.
export const JOB_PUBLISH = 1;
export const JOB_AVOID = 2;
export const JOB_MOVE = 3;
export const JOB_SCATTER = 4;

export const HELP_CONTACTS = 1;
export const HELP_UNSTICKING = 2;
export const HELP_EASING = 4;

// The `switches` column: which components an entity has.
export const IS_AGENT = 1;
export const PAUSED = 2;
export const HOLDS_GROUND = 4;
export const KINEMATIC = 8;
export const PHYSICS_DRIVEN = 16;
export const STEERED = 32;
export const FOLLOWING = 64;
/** The goal is a waypoint with another after it. */
export const PASSING_THROUGH = 128;
export const SURROUNDS = 256;
export const IN_FORMATION = 512;

// `Formation.style`.
/** The formation turns with the way that it goes. */
export const STYLE_WHEELING = 0;
/** It keeps to the world's axes. */
export const STYLE_FIXED = 1;
export const STYLE_FRIENDS = 2;

// The `orders` column: what happened since the last tick that no value shows.
export const ORDER_JOIN = 1;
export const ORDER_GO = 2;
export const ORDER_STOP = 4;
export const ORDER_TELEPORT = 8;
export const ORDER_FINISH_LINK = 16;
/** It was given no facing, so a goal that it gets before its first tick decides that. */
export const ORDER_FACE_GOAL = 32;

// `Status.state`.
export const STATE_IDLE = 0;
export const STATE_MOVING = 1;
export const STATE_WAITING = 2;
export const STATE_ARRIVED = 3;
export const STATE_UNREACHABLE = 4;
export const STATE_ON_LINK = 5;

// What an agent reports at the end of a tick.
export const SIGNAL_ARRIVED = 1;
export const SIGNAL_UNREACHABLE = 2;
export const SIGNAL_STUCK = 4;
export const SIGNAL_LINK_START = 8;
export const SIGNAL_LINK_END = 16;
/** It has come as near as it can to an unreachable goal. */
export const SIGNAL_STOPPED_SHORT = 32;
export const SIGNAL_REPLAN = 64;
export const SIGNAL_SHUT_IN = 128;
export const SIGNAL_GROUNDLESS = 256;

// `Motion.plight`: why an agent is off the navmesh with nowhere to walk to, or 0.
/** An obstacle covers it, and systems/state/evictions.ts has yet to look for its way out. */
export const SEEKS_WAY_OUT = 1;
export const SHUT_IN = 2;
export const GROUNDLESS = 3;

/** In the navmesh's radii: the widest gap that navmesh/gaps.ts measures. A wider one is open ground. */
export const WIDEST_GAP = 28;
/** The most moving obstacles that one agent minds. Each takes two words of `Simulation.moversNear`. */
export const MAX_MOVERS_NEAR = 4;

/** Stands for a column in a fault's report, when a position is too far from the navmesh. */
export const FAULT_OFF_MESH = -1;

// `Conduct.mode`: what an agent is doing. Each is a bit, so that a set of them is one number.
/** It has nowhere to go, or has arrived. */
export const STANDING = 1;
export const WALKING = 1 << 1;
/** It steps out of someone's way, or stands and lets them by. */
export const YIELDING = 1 << 2;
/** It makes way where there is no room to the side. */
export const BACKING = 1 << 3;
/** It could not make way, so others must. */
export const FORCING = 1 << 4;
/** It waits for its turn at a passage or a link. */
export const WAITING = 1 << 5;
/** It walks along those who will not move: a row that holds its ground, or a gathering at its goal. */
export const GOING_ROUND = 1 << 6;
/** It goes back to its place, or closes up on its goal. */
export const RETURNING = 1 << 7;
export const ON_LINK = 1 << 8;
/** An obstacle has appeared on it or its ground has gone, and it walks back to the navmesh if it can. */
export const EVICTED = 1 << 9;
export const MAKING_WAY = YIELDING | BACKING;

/** In `Simulation.linkAreas`: the game moves agents over this link. */
export const LINK_IS_MANUAL = AREA_COUNT;
/** The words of a tally with its four sides; see traffic/tallies.ts. */
export const TALLY_WORDS = 40;
