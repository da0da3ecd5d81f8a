// Every tuned number of the behaviour. `npm run tune` searches those that end in a range, and writes them back here.
//
// Lengths are in radii of the agent, and speeds in parts of its walking speed. Times are in beats: a beat is the time in
// which it walks one radius, 0.19 s for a person. One that is slow to brake has a longer beat, and a stride is what it
// walks in a beat: one radius or more. So a snail, a person and a horse are one case.

/** A beat is at least this part of the time that the agent takes to stop, and of a tick. */
export const BEAT_PER_STOP: f32 = 0.6;
export const BEAT_PER_TICK: f32 = 0.5;

// Frustration, the one measure of being held up. It grows by a beat for each beat of walking that is lost, and fades
// with the distance that is gained. As it grows, the agent:
/** Gives way to a higher priority, and bears right of oncoming walkers. */
export const SLOWED: f32 = 0.38; // 0.3 to 2
/** Decides at its full rate, looks at more neighbours and minds its manners, even with nobody near in trouble. */
export const ALERT: f32 = 2.5;
/** One who is slowed does the same already when two others are this near. */
export const ALERT_GAP: f32 = 1.6;
/** Reports `waiting`, goes round those who will not move, and starts to give up its personal space. */
export const HELD: f32 = 4.5;
/** Gets no more frustrated, as long as the queue that it stands in moves. */
export const PATIENT: f32 = 9;
/** Makes walkers of a lower rank give way. */
export const INSISTENT: f32 = 18.1; // 13 to 30
/** Steps back or aside at random, which undoes any wedge. */
export const RESTLESS: f32 = 32;
/** Stops giving way if it cannot, and goes first instead. */
export const CORNERED: f32 = 44;
/** Reports `stuck`. */
export const STUCK: f32 = 104;
/** How long one who is cornered tries to make way, and then goes first. */
export const TRYING: f32 = 14;
export const GOING_FIRST: f32 = 30;
/** The cosine from which one ahead counts as being in its queue. */
export const QUEUE_WAY: f32 = 0.0796; // 0.05 to 0.8
/** The strides of headway over which frustration fades to a third. */
export const RELIEF: f32 = 3;

// How often it decides.
/** For one who walks freely: the change in its model's answer below which it waits longer, and above which less long. */
export const STEADY: f32 = 0.12;
export const UNSETTLED: f32 = 0.2;
/** In strides: nearer to its corner than this, nobody relaxes. */
export const RELAXED_DISTANCE: f32 = 2.5;
/** Others wait twice as long while below this frustration, and this far from anyone. */
export const UNHURRIED: f32 = 1.5;
export const UNHURRIED_GAP: f32 = 1.4;
/** The gap to anyone within which it does not walk freely, and to one who is in trouble. */
export const FREE_GAP: f32 = 0.2;
export const TROUBLE_GAP: f32 = 2.5;
/** In strides: nor does a follower that is this near to where it will stop. */
export const PURSUIT_RANGE: f32 = 60;
/** The tangent of the angle to its route within which one who walks freely need not look for walls. */
export const ON_COURSE: f32 = 0.25;
/** How far past its model's range it looks for walls in the open, so that it need not look each time. */
export const WALL_LOOKOUT: f32 = 8;
/** In strides: of the way to a corner that is farther than this, it checks only so much. */
export const SIGHT_RANGE: f32 = 18;
/** A model that changes its answer by more than this part of the speed is asked again soon. */
export const NOTABLE_CHANGE: f32 = 0.3;

// Following a route.
/** The part of its acceleration with which it plans to brake. */
export const BRAKING: f32 = 0.4;
/** How far it may swing out at a corner for its speed, and how wide a lone walker takes a corner. */
export const OVERSHOOT: f32 = 1;
export const CORNER_MARGIN: f32 = 1.2;
/** The sine of the most that it aims away from a corner: for that margin, and to keep its offset. */
export const WIDEST_MARGIN_AIM: f32 = 0.4;
export const WIDEST_OFFSET_AIM: f32 = 0.83;
/** The most of an opening that it swings out by: to the middle of a door, and over most of a street. */
export const PART_OF_DOOR: f32 = 0.394; // 0.2 to 0.5
export const PART_OF_STREET: f32 = 0.75; // 0.4 to 0.95
/** The part of its offset that it keeps once the next corner is in view. */
export const OFFSET_KEPT: f32 = 0.75;
/** The time over which the preferred velocity follows the route's. */
export const EASING: f32 = 1.44; // 0.5 to 3
/** How far along its route an agent's flow looks, in strides. */
export const FLOW_RANGE: f32 = 16; // 6 to 24

// Choosing another route.
/** The frustration from which it looks for one, and the mean time between looks. */
export const SEEKS_ROUTE: f32 = 7.5;
export const BETWEEN_ROUTES: f32 = 18;
/** Another route must cost less than this part of the present one, so that agents do not dither between two. */
export const CLEARLY_BETTER: f32 = 0.87;
/** The frustration from which a walker counts as part of a jam. */
export const JAMMED: f32 = 5;
/** How much longer a way counts for each person who stands in a cell of the jam map that it crosses. */
export const LENGTH_PER_PERSON: f32 = 35;

// Passages.
/** In strides: how far ahead it looks for one, and how near a narrow one must be to count before a wide one. */
export const PASSAGE_RANGE: f32 = 39.9; // 24 to 60
export const NARROW_RANGE: f32 = 29; // 10 to 30
/** Widths left for the centres: below the first two cannot pass, and below the second a door that jams is used by turns. */
export const SINGLE_FILE: f32 = 2.1;
export const NARROW_DOOR: f32 = 3.84; // 2.5 to 6
/** The frustration from which a door counts as jammed. */
export const JAMMED_DOOR: f32 = 12.9; // 6 to 25
/** It is expected to with this many agents on each side, and so many more for each radius above SINGLE_FILE. */
export const CROWDED_DOOR: f32 = 7.51; // 4 to 20
export const DOOR_CROWD_PER_WIDTH: f32 = 14.9; // 6 to 30
/** In strides from the entry: where it is let in, and where it stops to wait. */
export const ADMISSION: f32 = 11; // 6 to 14
export const WAITING_DISTANCE: f32 = 4;
/** How far to the side of the way out it waits, and how fast it gets there. */
export const STAND_OFF: f32 = 4.5;
export const STAND_OFF_PACE: f32 = 0.3;
/** The frustration of the side that is going through, from which those who wait make room for each other. */
export const MAKING_ROOM: f32 = 5;
/** How long one side waits before the other must stop entering. */
export const TURN_LENGTH: f32 = 50;
/** In strides past the exit: how long it keeps its rank, so that those who come out go first. */
export const LEAVING: f32 = 6.35; // 4 to 50
/** A wide passage is shared out once each side has this many agents for each radius of its width. */
export const BUSY: f32 = 0.119; // 0.05 to 1
/** How far it keeps from the line between the two sides, and how far back it crosses that for each radius it is over. */
export const CENTRE_MARGIN: f32 = 1.42; // 0.2 to 3
export const CROSS_EARLY: f32 = 1.8; // 0.3 to 2
/** In front of the mouth, it goes on by at least this much for each radius that it moves over. */
export const SORTING: f32 = 1.8; // 0.4 to 5

// Crossings.
/** A stream takes turns with one that it crosses from this many agents for each radius of its street's width. */
export const CROWDED: f32 = 1.32; // 0.3 to 2
/** In widths of that street: how far on a stream can be crossed, and how far one who was let on holds the crossing. */
export const CROSSING_LENGTH: f32 = 0.926; // 0.8 to 1.8
export const CROSSING_HELD: f32 = 0.55;
/** How long one stream waits before the other must stop. */
export const CROSSING_TURN: f32 = 110;
/** In strides: how far before the crossing it waits. */
export const KERB: f32 = 2;

// Merging at a narrow passage.
/** The widest passage at which agents merge, unless their model says otherwise; and the strides from it where that begins. */
export const MERGING_WIDTH: f32 = 4.4; // 2 to 7
export const MERGE_RANGE: f32 = 7.75; // 4 to 14
/** The same width, and how much farther off and farther apart they merge, for a model that does not queue by itself. */
export const UNQUEUED_WIDTH: f32 = 7;
export const UNQUEUED_RANGE: f32 = 1.5;
export const UNQUEUED_SPACING: f32 = 1.2;
/** The width that lets one file through, what each further file needs, and the distance between those in a file. */
export const ONE_FILE_WIDTH: f32 = 2.23; // 0.5 to 2.5
export const WIDTH_PER_FILE: f32 = 2.31; // 0.8 to 3
export const MERGE_SPACING: f32 = 1.02; // 1 to 2.6
/** The time in which slack in that distance is taken up, and the part of the leader's speed that is matched. */
export const CATCH_UP: f32 = 1.68; // 0.5 to 3
export const MATCHING: f32 = 0.978; // 0.3 to 1

// Taking a corner abreast.
/** The room left for each companion on the inside, and the widest offset. */
export const OFFSET_PER_COMPANION: f32 = 2.4;
export const WIDEST_OFFSET: f32 = 11; // 8 to 20
/** The widest offset beside one who takes a corner of the other hand. */
export const OFFSET_WHEN_MET: f32 = 1.46; // 0.5 to 8
/** The cosine from which another's way counts as a companion's. */
export const COMPANION: f32 = 0.92;
/** The part of the way to a wider or a narrower offset that is gone each time. */
export const WIDENING: f32 = 0.2; // 0.2 to 0.8
export const NARROWING: f32 = 0.272; // 0.08 to 0.6

// Bearing right of oncoming walkers.
/** The tangent of the greatest angle, the frustration at which it is half that, and the part of a leader's that is copied. */
export const BEARING: f32 = 0.6; // 0.2 to 4
export const HALF_BEARING: f32 = 2.5; // 1 to 12
export const BEARING_COPIED: f32 = 0.312; // 0.2 to 0.97
/** What is added to that tangent in a jam: from this frustration on, and in full after so much more. */
export const JAM_BEARING: f32 = 3.2; // 0.5 to 5
export const JAM_FROM: f32 = 9; // 4 to 20
export const JAM_SPAN: f32 = 10; // 4 to 30
export const BEARING_RISE: f32 = 1.96; // 0.5 to 5
export const BEARING_FALL: f32 = 5; // 2 to 15
/** The bearing from which others take notice. */
export const NOTABLE_BEARING: f32 = 0.7;
/** The cosine below which another's way counts as oncoming. */
export const ONCOMING: f32 = 0.3; // 0.02 to 0.9
/** It does not bear right toward one whose way has a cosine below minus this: that would only lead into the other file. */
export const OTHER_FILE: f32 = 0.579; // 0.4 to 0.99
/** That holds only while the other's frustration is below this: a jam is gone round. */
export const FLOWING: f32 = 5.02; // 0.3 to 8
/** The part of it that is left in a passage whose sides are shared out. */
export const BEARING_WHEN_SHARED: f32 = 0.904; // 0.1 to 1
/** How far from the edge of a street the bearing fades. */
export const EDGE_ROOM: f32 = 0.85; // 0.5 to 5
/** The bearing when companions' paths close in from both sides. */
export const WHEN_SQUEEZED: f32 = 0.9;

// Giving way.
/** In strides: how far ahead a walker asks for room, and one who is only making way. */
export const WALKERS_REACH: f32 = 4.5;
export const YIELDERS_REACH: f32 = 1.5;
/** The gap to leave the other, and the wider one within which it does not step back in. */
export const CLEARANCE: f32 = 0.3;
export const CAUTION: f32 = 1;
/** The time that a step aside takes, the most speed for it, and that of a walker who is only in a crush. */
export const SIDESTEP: f32 = 2.6;
export const SIDESTEP_PACE: f32 = 0.8;
export const CRUSH_PACE: f32 = 0.5; // 0.1 to 0.6
/** How long it stands still after the other has gone by, and the same for one who has somewhere to be. */
export const LINGERING: f32 = 4;
export const WALKERS_LINGERING: f32 = 0.432; // 0.3 to 5

// Moving obstacles.
/** How much rather it passes behind one than in front, in parts of the obstacle's extent. */
export const RATHER_BEHIND: f32 = 0.6;

// Gathering at a shared goal.
/** A gathering's radius over that of a disc with its bodies' area. */
export const LOOSENESS: f32 = 1.7;
/** The frustration at which one who is still outside that stops there. */
export const OUTSIDE_GATHERING: f32 = 13;

// The default model: choosing a heading. Costs are such that straying sideways by the whole preferred speed costs 1.
export const PACE_COST: f32 = 0.7; // 0.7 to 3
export const TURN_COST: f32 = 0.0299; // 0.01 to 0.2
export const TURN_SQUARED_COST: f32 = 0.351; // 0.05 to 1.5
export const RISK_COST: f32 = 0.2; // 0.19 to 1.2
export const BUMP_COST: f32 = 6.53; // 0.8 to 8
export const WALL_COST: f32 = 0.111; // 0.1 to 1.5
export const WALL_SQUARED_COST: f32 = 0.96; // 0.1 to 1.5
export const QUEUE_COST: f32 = 0.0769; // 0.01 to 0.5
export const QUEUE_SQUARED_COST: f32 = 0.0717; // 0.01 to 0.5
/** The cosine from which a neighbour begins to count as going the same way, and how much less it then weighs. */
export const ALIKE_FROM: f32 = 0.0558; // 0.03 to 0.55
export const ALIKE_DISCOUNT: f32 = 0.836; // 0.6 to 0.99
/** The lesser discount for one that walks as fast as it likes, and so is worth overtaking; and how soon that is lost. */
export const FREE_DISCOUNT: f32 = 0.78; // 0.3 to 0.9
export const HELD_UP_SLOPE: f32 = 4.68; // 1 to 5
/** How many times more risk and slowing down cost when there is room to go round instead. */
export const ROOMY_COST: f32 = 3.5;
export const ROOMY_PACE_COST: f32 = 14;
/** How far a neighbour is expected to get from its velocity toward its intent, and how much more if it is alike. */
export const TRUST: f32 = 0.243; // 0.03 to 0.7
export const ALIKE_TRUST: f32 = 0.492; // 0.1 to 0.8
/** How far to the left oncoming people are seen, the margin on top of the personal space, and that of a near bump. */
export const SIDE_BIAS: f32 = 0.0966; // 0.08 to 0.8
export const MARGIN: f32 = 0.084; // 0.02 to 0.3
export const BUMP_MARGIN: f32 = 0.0328; // 0.03 to 0.4
/** The part of those distances that an agent disregards when all of the avoiding falls to the other. */
export const DISREGARD: f32 = 0.19;

// The default model: walking among others.
/** The speed of a shuffle, the slowest stride, and the most that it hurries. */
export const SHUFFLE: f32 = 0.125;
export const SLOWEST_STRIDE: f32 = 0.11; // 0.06 to 0.3
export const HURRY: f32 = 1.15;
/** The time kept to someone who does not lead the way, and to a wall. */
export const SHORT_GAP: f32 = 0.55; // 0.2 to 1.3
export const WALL_GAP: f32 = 0.853; // 0.6 to 2.5
/** The least gap left to a leader who stands, and how much of a gap that has become too short it wins back at a time. */
export const STANDING_GAP: f32 = 0.24; // 0.2 to 1.6
export const FALL_BACK: f32 = 0.4;
/** One is in line when its squared cosine from dead ahead is over the inverse of this. */
export const LINE_WIDTH: f32 = 5.03; // 1 to 8
/** The time to take up a new heading, the further time when held up, and to take up a new pace. */
export const TURNING: f32 = 1.95; // 0.8 to 2.5
export const SLOW_TURNING: f32 = 0.922; // 0.5 to 8
export const PACING: f32 = 0.768; // 0.5 to 3
/** The part of its thwarted speed with which it feels for a way to slide, and how fast the heading follows, a beat. */
export const INSISTENCE: f32 = 0.0906; // 0.08 to 1
export const DRIFT_RATE: f32 = 0.0775; // 0.05 to 1.5
/** The gap within which it gives ground to another walker, and its speed when they touch. */
export const BUFFER: f32 = 0.407; // 0.2 to 1.2
export const GIVE: f32 = 1.25; // 0.2 to 2
/** The parts of that for one whom it outranks, for one who goes its way, and for one who is not walking into it. */
export const GIVE_TO_LOWER: f32 = 0.233; // 0.05 to 1
export const GIVE_TO_ALIKE: f32 = 0.242; // 0.05 to 1
export const GIVE_UNPRESSED: f32 = 0.308; // 0.05 to 1
/** The frustration past PATIENT at which it gives to those who go its way as to any other. */
export const WEDGED: f32 = 1.49; // 1 to 20
/** The speed of a shuffle by then. */
export const WEDGED_SHUFFLE: f32 = 0.13; // 0.125 to 0.6

// Composure: what the papers' models are told in a crowd.
/** The mean gaps between bodies at which it begins, and at which it is complete. */
export const OPEN_GAP: f32 = 6;
export const CROWDED_GAP: f32 = 4;
/** It stays behind one who is this near its line, in the two radii, and makes this part of its speed. */
export const FILE_WIDTH: f32 = 1.3;
export const FILE_PACE: f32 = 0.6;
/** The gap that it leaves there, and the time in which it takes up any slack. */
export const FILE_GAP: f32 = 1.3;
export const FILE_TIME: f32 = 13;
/** The same behind anyone who outranks it and goes its way, however slowly. A tighter queue sets solid at a corner. */
export const QUEUE_GAP: f32 = 0.7;
export const QUEUE_TIME: f32 = 2.6;
/** The gap where two cannot pass. One who comes closer cuts inside at a bend, and wedges the other in its corner. */
export const LANE_GAP: f32 = 2;
/** In the two radii: how near its line an oncoming walker counts, and how far to the left that one is seen. */
export const LANE_WIDTH: f32 = 1.4;
export const LANE_BIAS: f32 = 0.2;
/** How hard it turns out of that one's lane, and the tangent of the greatest angle. */
export const LANE_CHANGE: f32 = 0.7;
export const WIDEST_LANE_CHANGE: f32 = 0.4;
/** The part of a neighbour's velocity across its intent that is overlooked. */
export const SWAY_IGNORED: f32 = 0.45;
/** The frustration past INSISTENT at which it is desperate, and no longer keeps its composure. */
export const DESPAIRING: f32 = 8;
/** The part of its share of the avoiding that one who is desperate leaves to a lower rank. */
export const RIGHT_OF_WAY: f32 = 0.9;
/** A model's horizon is divided by 1, plus the first for a companion, plus the second when held up. */
export const HASTE_AMONG_ALIKE: f32 = 3;
export const HASTE_WHEN_HELD: f32 = 4;
/** The sine of the widest angle from its way at which HRVO strides, and its speed in any other direction. */
export const WIDEST_STRIDE: f32 = 0.92;
export const BACKWARD_PACE: f32 = 0.11;

// Facing.
/** Seconds over which the way that it faces follows its velocity. */
export const COURSE_SECONDS: f32 = 0.12;
/** In radii a second: the speed from which it turns at its full rate. Below a part of that, it does not turn. */
export const FULL_TURN_PACE: f32 = 5.2;
export const LEAST_TURN_PACE: f32 = 0.02;

// Surrounding a target.
/** The most of its speed that it spends on cutting the target off. */
export const ACROSS_PACE: f32 = 0.8;
/** On its way round a ring: the cosine of how far on it aims, and how far outside the ring. */
export const ROUNDING_COSINE: f32 = 0.8;
export const ROUNDING_WIDTH: f32 = 0.6;
/** How far inside the ring it goes instead, where a wall leaves no room. */
export const SQUEEZING_PAST: f32 = 1.4;
/** How far ahead of a moving target walls count: the shorter of a time and a length. */
export const FORESIGHT_SECONDS: f32 = 1;
export const FORESIGHT_RANGE: f32 = 6;
/** How long it stands before it tries again for a place that it could not get to. */
export const RETRY_PLACE: f32 = 20;

// Marching in a group.
/** The time in which a member makes up for being off its station, and the most sideways speed for each of forward speed. */
export const DRESSING: f32 = 4;
export const LEAST_DRESSING_SECONDS: f32 = 0.6;
export const DRESSING_PACE: f32 = 0.7;
/** So much of being off to the side counts twice, since a model does not turn for a degree or two. */
export const NUDGE_RANGE: f32 = 0.3;
/** The least of the group's pace at which a member walks, and the most of its own. */
export const SLOWEST_MARCH: f32 = 0.4;
export const MARCH_HURRY: f32 = 1.08;
/** In strides beyond the formation's extent: how near a corner a member has left its station. */
export const LETTING_GO: f32 = 2;
/** How far ahead of or behind the others it may get along its route, beyond half that extent. */
export const STRAGGLING: f32 = 1.5;
/** How far ahead routes are compared, and how far apart they count as different. */
export const FORK_RANGE: f32 = 160;
export const FORK_WIDTH: f32 = 16;

// Walking with friends.
/** The part of their pace that each further friend costs: 0.06 m/s for people (Moussaïd and others, 2010). */
export const FRIENDS_SLOWING: f32 = 0.046;
/** In a crowd: how far ahead one walks for each length that it is from the middle, and the part by which they draw in. */
export const FRIENDS_BEND: f32 = 0.7;
export const FRIENDS_SQUEEZE: f32 = 0.2;
/** Down to this gap, friends trust each other not to collide. */
export const TRUSTED_GAP: f32 = 0.3;
/** So many strangers within this range are a crowd, and it takes this long to notice. */
export const CROWD_COUNT: f32 = 4;
export const CROWD_RANGE: f32 = 14;
export const CROWD_NOTICED: f32 = 6;
/** Friends who are farther apart than this, for each of them, may be walked between. */
export const COMPANY_SPAN: f32 = 3;
/** The gap left in going round them, and the most sideways speed for that. */
export const SKIRTING_GAP: f32 = 0.8;
export const SKIRTING_PACE: f32 = 0.9;
