import { InvalidArgumentError } from 'commander';
import type { ModelFigures } from '../../pipeline/model/report.ts';
import { reportError } from '../report.ts';
import { FIGURES, type FigureName, formatFigure } from './figures.ts';

export type Budget = Partial<ModelFigures>;

export const BUDGET_HELP = 'fail if a limit is passed, as in drawCalls=50,triangles=200k,textureBytes=64MiB';

const UNITS = new Map([
  ['', 1],
  ['k', 1e3],
  ['m', 1e6],
  ['g', 1e9],
  ['ki', 2 ** 10],
  ['mi', 2 ** 20],
  ['gi', 2 ** 30],
]);

/** Names are those of `--json`, in any letter case and with or without hyphens. The flag may repeat. */
export function parseBudget(text: string, earlier: Budget = {}): Budget {
  const names = Object.keys(FIGURES) as FigureName[];
  const budget = { ...earlier };
  for (const limit of text.split(',')) {
    const [, given = '', amount, unit = ''] =
      /^([\w-]+)\s*=\s*(\d+(?:\.\d*)?)\s*([kmg]i?)?b?$/i.exec(limit.trim()) ?? [];
    const name = names.find((each) => each.toLowerCase() === given.replaceAll('-', '').toLowerCase());
    if (!name) throw new InvalidArgumentError(`Expected NAME=NUMBER, where NAME is one of ${names.join(', ')}.`);
    budget[name] = Number(amount) * (UNITS.get(unit.toLowerCase()) ?? 1);
  }
  return budget;
}

/** Makes the command fail, with a line for each limit that is passed. */
export function holdToBudget(file: string, figures: ModelFigures, budget: Budget = {}): void {
  for (const [name, limit] of Object.entries(budget) as [FigureName, number][]) {
    if (figures[name] <= limit) continue;
    const [has, may] = [figures[name], limit].map((amount) => formatFigure(name, amount));
    reportError(`${file}: over budget. ${FIGURES[name]}: ${has}, and the limit is ${may}.`);
  }
}
