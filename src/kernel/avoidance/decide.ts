import { KIND_ORCA } from '../constants';
import { decideOrca, OrcaParameters } from './orca';

/** Runs the built-in model of the given kind on this thread's view. */
export function decide(kind: i32, parameters: usize): void {
  if (kind === KIND_ORCA) decideOrca(changetype<OrcaParameters>(parameters));
}
