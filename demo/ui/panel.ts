// The settings, in Tweakpane.
import { SCENE_NAMES } from 'bitecs-crowd/analysis';
import { type FolderApi, Pane } from 'tweakpane';
import type { Brought, Demo } from '../demo.js';
import { createModel, MODEL_NAMES, type ModelChoice, type ModelName } from '../models.js';
import { LEVEL_NAMES, MOST_PEOPLE, OVERLAY_NAMES, SPEED_RANGE, TOWN } from '../state.js';
import { element, showError } from './page.js';

const OWN_LEVEL = 'your level';
const NO_MODEL = 'none';
const CROWD_SIZES = [100, 250, 500, 1000, 2000, 5000, 10_000, MOST_PEOPLE];

const optionsOf = <Value extends string | number>(values: readonly Value[]): { text: string; value: Value }[] =>
  [...new Set(values)].map((value) => ({ text: value.toLocaleString('en'), value }));

const inWords = (name: string): string => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

export class Panel {
  private pane: Pane | undefined;
  private readonly unfolded = new Set(['Scene', 'Model', 'Overlays']);

  constructor(private readonly demo: Demo) {}

  /** Which controls there are depends on the scene and the models, so they are made anew when those change. */
  rebuild(): void {
    this.pane?.dispose();
    this.pane = new Pane({ container: element('panel') });
    this.addScene(this.folder(this.pane, 'Scene'));
    this.addModels(this.folder(this.pane, 'Model'));
    this.addOverlays(this.folder(this.pane, 'Overlays'));
    this.addFiles(this.pane);
    for (const row of element('panel').querySelectorAll('.tp-lblv')) {
      row
        .querySelector('input, select')
        ?.setAttribute('aria-label', row.querySelector('.tp-lblv_l')?.textContent ?? '');
    }
  }

  private folder(parent: FolderApi, title: string): FolderApi {
    return parent
      .addFolder({ title, expanded: this.unfolded.has(title) })
      .on('fold', ({ expanded }) => (expanded ? this.unfolded.add(title) : this.unfolded.delete(title)));
  }

  private restart(changes?: Brought): void {
    void this.demo
      .restart(changes)
      .catch(showError)
      .then(() => this.rebuild());
  }

  private addScene(folder: FolderApi): void {
    const { state, brought } = this.demo;
    const shown = { scene: brought.level ? OWN_LEVEL : state.scene };
    folder
      .addBinding(shown, 'scene', { options: optionsOf([...LEVEL_NAMES, ...SCENE_NAMES, shown.scene]) })
      .on('change', ({ value }) => {
        if (value === OWN_LEVEL) return this.restart();
        // Trails are what the studies are looked at for, and would bury the town.
        const isStudy = !LEVEL_NAMES.includes(value);
        if (isStudy === LEVEL_NAMES.includes(state.scene)) state.show.trails = isStudy;
        Object.assign(state, { scene: value, camera: undefined, selected: undefined });
        this.restart({ level: undefined });
      });
    if (brought.level || state.scene === TOWN) {
      const sizes = [...CROWD_SIZES, state.people].sort((a, b) => a - b);
      folder.addBinding(state, 'people', { options: optionsOf(sizes) }).on('change', () => this.restart());
    }
    folder.addBinding(state, 'speed', { ...SPEED_RANGE, step: 0.25 });
  }

  private addModels(folder: FolderApi): void {
    const { state } = this.demo;
    const names = { model: state.model.name, versus: state.versus?.name ?? NO_MODEL };
    folder.addBinding(names, 'model', { options: optionsOf(MODEL_NAMES) }).on('change', ({ value }) => {
      state.model = { name: value, parameters: {} };
      this.applyModel(0, state.model);
      // Tweakpane is still using the control that sent this event.
      setTimeout(() => this.rebuild());
    });
    this.addParameters(folder, 0, state.model);
    folder
      .addBinding(names, 'versus', { label: 'beside it', options: optionsOf([NO_MODEL, ...MODEL_NAMES]) })
      .on('change', ({ value }) => {
        state.versus = value === NO_MODEL ? undefined : { name: value as ModelName, parameters: {} };
        this.restart();
      });
    if (state.versus) this.addParameters(folder, 1, state.versus);
    folder.addBinding(state, 'help').on('change', () => this.restart());
  }

  private addParameters(parent: FolderApi, side: number, choice: ModelChoice): void {
    const folder = this.folder(parent, side === 0 ? 'Parameters' : 'Parameters beside it');
    const { parameters, parameterInfo } = createModel(choice);
    const values = { ...parameters };
    for (const [name, { min, max, unit, integer }] of Object.entries(parameterInfo)) {
      const label = unit ? `${inWords(name)} (${unit})` : inWords(name);
      folder
        .addBinding(values, name, { label, min, max, ...(integer && { step: 1 }) })
        .on('change', ({ value, last }) => {
          if (!last) return;
          const changed = {
            ...choice.parameters,
            [name]: Math.min(max, Math.max(min, Number(Number(value).toPrecision(4)))),
          };
          try {
            createModel({ name: choice.name, parameters: changed });
          } catch (error) {
            return showError(error);
          }
          choice.parameters = changed;
          this.applyModel(side, choice);
        });
    }
  }

  /** People on errands change model in mid-stride. A study starts again, so that its figures are one model's. */
  private applyModel(side: number, choice: ModelChoice): void {
    const run = this.demo.runs.at(side);
    if (run?.activity.errands && !this.demo.progress) run.setModel(choice);
    else this.demo.restart().catch(showError);
    this.demo.stale = true;
  }

  private addOverlays(folder: FolderApi): void {
    for (const name of OVERLAY_NAMES) {
      folder
        .addBinding(this.demo.state.show, name, { label: inWords(name) })
        .on('change', () => (this.demo.stale = true));
    }
  }

  private addFiles(pane: Pane): void {
    pane.addButton({ title: 'Open a glTF level or character…' }).on('click', () => element('files').click());
    if (!this.demo.brought.character) return;
    pane.addButton({ title: 'Back to the built-in people' }).on('click', () => this.restart({ character: undefined }));
  }
}
