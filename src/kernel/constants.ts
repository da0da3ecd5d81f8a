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
export const WALLS_OFFSET = NEIGHBOURS_OFFSET + 9 * NEIGHBOUR_COLUMN_BYTES;
export const WALL_COLUMN_BYTES = (MAX_WALLS + 16) * 4;
export const STAGE_SCRATCH_OFFSET = 16384;
export const MODEL_SCRATCH_OFFSET = 65536;
export const SCRATCH_BYTES = 196608;

// Which function of the kernel decides for a model.
export const KIND_SCRIPT = 0;
export const KIND_CALM = 1;
export const KIND_ORCA = 2;
export const KIND_HRVO = 3;
export const KIND_VELOCITY_SPACE = 4;
export const KIND_PREDICTIVE = 5;
export const KIND_GRADIENT_VISION = 6;
export const KIND_BEARING_VISION = 7;
export const KIND_DENSITY_VISION = 8;

/** A model's record: its header, its density filter's parameters, then its own. In words. */
export const MODEL_FILTER_WORD = 8;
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
