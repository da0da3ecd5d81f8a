import type { Crowd, Point } from 'bitecs-crowd';
import type { Random } from '../random.js';
import type { Spot } from './spots.js';

/** From 0 to 1: how readily someone at one place sets out for another. */
export type Appeal = (from: Spot, to: Spot) => number;

const LINGER_SECONDS = [3, 10] as const;
/** Metres. Stopping dead at every spot, only to walk on, would look mechanical. */
const PASSING_DISTANCE = 1.5;
const MOST_TRIES = 200;
/** Drawn evenly, so that half of the people walk in twos and threes. */
const PARTY_SIZES = [1, 1, 1, 1, 1, 1, 1, 2, 2, 3];
const ELBOW_ROOM = 0.55;

/** Someone alone, or friends. */
interface Party {
  members: number[];
  /** Nobody else is bound for it, so people do not queue for one place. */
  spot: Spot;
  /** The time when it moves on. */
  until: number;
}

/** People who walk from spot to spot for ever. */
export class Errands {
  completed = 0;
  /** Where everyone has been sent instead, if anywhere. */
  meetingPlace: Point | undefined;
  private readonly parties: Party[] = [];
  private readonly partyOf = new Map<number, Party>();
  private readonly free: Spot[];

  /** `count` people start at the first spots. */
  constructor(
    private readonly crowd: Crowd,
    spots: readonly Spot[],
    count: number,
    private readonly random: Random,
    private readonly appeal: Appeal,
  ) {
    while (this.partyOf.size < count && this.parties.length < spots.length) {
      const size = PARTY_SIZES[Math.floor(random.between(0, PARTY_SIZES.length))];
      this.addParty(spots[this.parties.length], Math.min(size, count - this.partyOf.size));
    }
    this.free = spots.slice(this.parties.length);
    this.resume();
    crowd.on('arrived', (entity) => this.wait(entity, random.between(...LINGER_SECONDS)));
    crowd.on('unreachable', (entity) => this.wait(entity, 2));
    crowd.on('stuck', (entity) => this.wait(entity, 0));
  }

  private get now(): number {
    return this.crowd.stats.ticks * this.crowd.timeStep;
  }

  afterTick(): void {
    if (this.meetingPlace) return;
    const { now } = this;
    const { Position } = this.crowd.components;
    for (const party of this.parties) {
      const { spot } = party;
      const entity = party.members[0];
      const [x, y, z] = [Position.x[entity] - spot.x, Position.y[entity] - spot.y, Position.z[entity] - spot.z];
      const near = x * x + y * y + z * z < PASSING_DISTANCE * PASSING_DISTANCE;
      if (now < party.until && (spot.linger || !near)) continue;
      if (near) this.completed += party.members.length;
      this.setOut(party);
    }
  }

  sendAll(point: Point): void {
    this.meetingPlace = point;
    for (const entity of this.partyOf.keys()) this.crowd.setGoal(entity, point);
  }

  resume(): void {
    this.meetingPlace = undefined;
    for (const party of this.parties) this.setOut(party);
  }

  private addParty(spot: Spot, size: number): void {
    const speed = this.random.between(1.05, 1.55);
    const members = Array.from({ length: size }, (_, k) => {
      const position = this.crowd.moveAlong(spot, { ...spot, x: spot.x + (k - (size - 1) / 2) * ELBOW_ROOM });
      return this.crowd.addAgent({ position, speed });
    });
    const party = { members, spot, until: 0 };
    this.parties.push(party);
    for (const member of members) this.partyOf.set(member, party);
  }

  private wait(entity: number, seconds: number): void {
    const party = this.partyOf.get(entity);
    if (party) party.until = this.now + seconds;
  }

  private setOut(party: Party): void {
    const { free, random } = this;
    let index = 0;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      index = Math.floor(random.between(0, free.length));
      if (random.chance(this.appeal(party.spot, free[index]))) break;
    }
    [party.spot, free[index]] = [free[index], party.spot];
    party.until = Infinity;
    if (party.members.length === 1) this.crowd.setGoal(party.members[0], party.spot);
    else this.crowd.moveGroup(party.members, party.spot, { formation: 'friends' });
  }
}
