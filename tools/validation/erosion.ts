// Validates the eroding models, and prints the tables of docs/eigenerosion.md and docs/eigenfracture.md.
import { validateClosure } from './erosion/closure.ts';
import {
  compareModelOptions,
  validateSquareSpecimens,
  validateRefinement,
  validateRotatedGrids,
} from './erosion/sharp-crack.ts';
import { validateAdaptivity, validateCompactTension, validateHandbookSpecimens } from './erosion/handbook.ts';
import { validatePennyCracks, validateSlabs } from './erosion/solids.ts';

const suites: Record<string, () => void> = {
  handbook: validateHandbookSpecimens,
  adapting: validateAdaptivity,
  compact: validateCompactTension,
  refinement: validateRefinement,
  squares: validateSquareSpecimens,
  turned: validateRotatedGrids,
  options: compareModelOptions,
  slabs: validateSlabs,
  pennies: validatePennyCracks,
  closure: validateClosure,
};
const selectedNames = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites);
if (!selectedNames.every((name) => name in suites)) {
  console.error(`Usage: node tools/validation/erosion.ts [${Object.keys(suites).join('] [')}]`);
  process.exit(2);
}
for (const name of selectedNames) suites[name]();
