import { strToU8, zipSync } from 'fflate';
import { SPECIMENS } from '../gallery/specimens.js';
import { CASE, type Files, type Inspection } from '../messages.js';
import { askOnce, Assistant, prepareWorkers, Stopped } from './assistant.js';
import type { Schema } from './completion.js';
import { byId, element, messageOf, say } from './dom.js';
import { Drawing } from './drawing.js';
import { Editor } from './editor.js';
import { valueIn, withCrack, withFormulas, withHole } from './edits.js';
import { Formulas } from './formulas.js';
import { caseIn, fragmentFor } from './link.js';
import { Race } from './race.js';

/** Milliseconds without a keystroke, after which the case is checked. */
const PAUSE = 250;

const inspector = new Assistant();
/** Meshes, images and measured curves, by their names. */
const dropped = new Map<string, Uint8Array>();
/** Models that the reader has unticked. */
const resting = new Set<string>();
let inspection: Promise<Inspection | undefined> | undefined;
let timer = 0;
let race: Race | undefined;

const editor = new Editor(
  () => {
    inspection = undefined;
    clearTimeout(timer);
    timer = setTimeout(inspect, PAUSE);
  },
  () => attempt(run),
);
const drawing = new Drawing((tool, points, distance) =>
  attempt(() => {
    editor.text =
      tool === 'crack' ? withCrack(editor.text, points) : withHole(editor.text, points[0], distance);
    say(`The ${tool} is now in the case.`);
  }),
);
const formulas = new Formulas((shapes) =>
  attempt(() => {
    resting.delete('neural');
    editor.text = withFormulas(editor.text, shapes);
    say('The case now has the model neural, with these formulas.');
  }),
);

/** Tells the reader why, if `action` fails. */
function attempt(action: () => unknown): void {
  void (async () => action())().catch((error: unknown) => error instanceof Stopped || say(messageOf(error)));
}

function files(): Files {
  return { ...Object.fromEntries(dropped), [CASE]: strToU8(editor.text) };
}

/** Of the case as it stands. Undefined if it changes before the answer comes. */
function inspect(): Promise<Inspection | undefined> {
  const { text } = editor;
  return (inspection ??= inspector
    .ask('inspect', files())
    .catch((error: unknown): Inspection => ({ problems: [{ severity: 'error', message: messageOf(error) }] }))
    .then((found) => (editor.text === text ? show(found) : undefined)));
}

function show(found: Inspection): Inspection {
  const { problems, specimen } = found;
  editor.showProblems(problems);
  drawing.show(specimen?.picture);
  formulas.readFrom(editor.text);
  if (!specimen) return found;
  editor.groups = specimen.groups;
  byId('size').textContent = specimen.size;
  const choices = specimen.models.map((model) => {
    const box = element('input', { type: 'checkbox', checked: !resting.has(model) });
    box.onchange = (): void => void (box.checked ? resting.delete(model) : resting.add(model));
    return element('label', {}, box, model);
  });
  byId('models').replaceChildren(...choices);
  prepareWorkers(Math.min(choices.length, 4));
  return found;
}

async function run(): Promise<void> {
  const found = await inspect();
  if (!found) return;
  const fault = found.problems.find(({ severity }) => severity === 'error');
  if (fault || !found.specimen) return say(`Correct the case first. ${fault?.message}`);
  const models = found.specimen.models.filter((model) => !resting.has(model));
  if (models.length === 0) return say('Tick at least one model.');
  race?.stop();
  const current = (race = new Race(files(), models, found.specimen.reference));
  showRunning(true);
  say('Running.');
  byId('results').scrollIntoView({ block: 'nearest' });
  const isWhole = await current.ended;
  if (race !== current) return;
  showRunning(false);
  say(isWhole ? 'The runs have ended.' : 'Stopped.');
}

function showRunning(isRunning: boolean): void {
  if (!isRunning && document.activeElement === byId('stop')) byId('run').focus();
  byId<HTMLButtonElement>('stop').disabled = !isRunning;
  for (const id of ['download-results', 'download-report']) byId<HTMLButtonElement>(id).disabled = isRunning;
}

/** A case replaces the text. A mesh that the case does not name gets a new case. Other files wait to be named. */
async function open(list: FileList | null | undefined): Promise<void> {
  const given = await Promise.all(
    Array.from(list ?? [], async (file) => ({ name: file.name, bytes: await file.bytes() })),
  );
  const userCase = given.find(({ name }) => /\.(ya?ml|json)$/i.test(name));
  const meshes = given.filter(({ name }) => /\.(msh|inp|vtu)$/i.test(name));
  for (const file of given) if (file !== userCase) dropped.set(file.name, file.bytes);
  const named = String(valueIn(editor.text, 'mesh'));
  if (userCase) editor.text = await askOnce('decode', userCase.bytes);
  else if (meshes.length > 0 && !meshes.some(({ name }) => named === name))
    editor.text = await askOnce('starterFor', meshes[0].name, files());
  inspection = undefined;
  gallery.value = '';
  say(`Opened ${given.map(({ name }) => name).join(', ')}.`);
  await inspect();
}

function save(name: string, bytes: Uint8Array | undefined): void {
  if (!bytes) return say('No run has taken a step, so there is nothing to report.');
  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  say(`Saved ${name}.`);
}

async function share(): Promise<void> {
  history.replaceState(undefined, '', fragmentFor(editor.text));
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  const lacking = dropped.size > 0 ? ' It does not carry the files that you opened.' : '';
  say(`${isCopied ? 'The link is copied.' : 'The link is in the address bar.'}${lacking}`);
}

/** A link only fills the editor. Nothing runs until the reader says so, and a case is data in any event. */
function followLink(): void {
  const text = caseIn(location.hash);
  if (text !== undefined) [editor.text, gallery.value] = [text, ''];
}

const gallery = byId<HTMLSelectElement>('gallery');
const picker = byId<HTMLInputElement>('picker');
gallery.append(...Object.keys(SPECIMENS).map((title) => element('option', {}, title)));
gallery.onchange = (): void => void (editor.text = SPECIMENS[gallery.value]);
picker.onchange = (): void => attempt(() => open(picker.files).finally(() => (picker.value = '')));

const packed = (): ReturnType<Race['pack']> | undefined => (say('Drawing the reports.'), race?.pack());
const actions: Record<string, () => unknown> = {
  open: () => picker.click(),
  run,
  stop: () => race?.stop(),
  share,
  'download-case': () => (dropped.size > 0 ? save('case.zip', zipSync(files())) : save(CASE, files()[CASE])),
  'download-results': async () => save('results.zip', (await packed())?.zip),
  'download-report': async () => save('report.html', (await packed())?.report),
};
for (const [id, action] of Object.entries(actions)) byId(id).onclick = (): void => attempt(action);

addEventListener('hashchange', () => attempt(followLink));
addEventListener(
  'dragover',
  (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
);
// Before the editor, which would paste a file's text.
addEventListener(
  'drop',
  (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    attempt(() => open(event.dataTransfer?.files));
  },
  { capture: true },
);

[[gallery.value, editor.text]] = Object.entries(SPECIMENS);
attempt(followLink);
attempt(async () => (editor.schema = (await askOnce('schema')) as Schema));
