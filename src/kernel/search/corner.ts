import { CORNER_LINK_SHIFT, MANUAL_LINK, TURNS_LEFT, TURNS_RIGHT } from '../constants';

/** @shared */
@unmanaged
export class Corner {
  x: f32;
  y: f32;
  z: f32;
  info: i32;

  /** 1 if the route turns left around it, -1 if right, else 0. */
  get side(): f32 {
    return ((this.info & TURNS_LEFT) - ((this.info & TURNS_RIGHT) >> 1)) as f32;
  }

  get link(): i32 {
    return (this.info & ~MANUAL_LINK) >>> CORNER_LINK_SHIFT;
  }

  /** In a list of corners. */
  plus(count: i32): Corner {
    return changetype<Corner>(changetype<usize>(this) + count * offsetof<Corner>());
  }

  set(x: f32, y: f32, z: f32, info: i32): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.info = info;
  }
}
