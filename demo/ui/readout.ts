import { query } from 'bitecs';
import type { Demo } from '../demo.js';
import type { Figure } from '../levels/level.js';
import type { Run } from '../stage/run.js';
import { element, setText, textElement } from './page.js';

function figuresOf(run: Run, selected: number | undefined): Figure[] {
  const { crowd, activity, crates } = run;
  const { agents, threads } = crowd.stats;
  const isSelected = selected !== undefined && crowd.hasAgent(selected);
  const figures: (Figure | false)[] = [
    ['People', (agents - query(crowd.world, [crowd.components.Kinematic]).length).toLocaleString('en')],
    ['Tick', `${run.tickMilliseconds.toFixed(2)} ms`],
    ['Threads', String(threads)],
    ['Time', `${run.time.toFixed(2)} s`],
    ...activity.figures(),
    crates.count > 0 && ['Crates', String(crates.count)],
    run.footbridges.count > 0 && ['Footbridges', String(run.footbridges.count)],
    isSelected && [`Person ${selected}`, crowd.stateOf(selected)],
    isSelected && ['Still to go', `${crowd.remainingDistance(selected).toFixed(1)} m`],
  ];
  return figures.filter((figure) => figure !== false);
}

function card(figures: readonly Figure[]): HTMLElement {
  const list = Object.assign(document.createElement('dl'), { className: 'card' });
  for (const [label, value] of figures) {
    const row = document.createElement('div');
    row.dataset.figure = label;
    row.append(textElement('dt', label), textElement('dd', value));
    list.append(row);
  }
  const side = document.createElement('section');
  side.append(list);
  return side;
}

/** Brings the heading, the figures of each side and the progress bar up to date. */
export function updateReadout(demo: Demo): void {
  const { state, runs, level, progress } = demo;
  setText(element('title'), level?.title ?? '');
  setText(element('description'), level?.description ?? '');
  element('progress').hidden = !progress;
  if (progress) {
    setText(element('progress-label'), progress.label);
    element<HTMLProgressElement>('progress-bar').value = progress.fraction;
    return;
  }
  const names = [state.model.name, state.versus?.name ?? ''];
  element('sides').classList.toggle('stacked', demo.stacked);
  element('sides').replaceChildren(
    ...runs.map((run, side) => card([['Model', names[side]], ...figuresOf(run, state.selected)])),
  );
}
