import { caseJsonSchema, MemoryStorage } from '@eigenfracture/io';
import { builtInModels, describeFailure, formulaShapes } from '@eigenfracture/run';
import type { Reply, Request, Services } from '../messages.js';
import { inspect, starterFor } from './inspect.js';
import { judge, pack } from './pack.js';
import { runLive } from './run.js';

const SAMPLES = 200;
const reply = (message: Reply): void => postMessage(message);

const services: Services = {
  schema: () => caseJsonSchema(builtInModels),
  inspect,
  decode: (file) => new MemoryStorage({ file }).readText('file'),
  starterFor,
  shape(kind, formula) {
    const { shape } = formulaShapes[kind];
    const end = kind === 'mollifier' ? 1 : 1.5;
    const places = Array.from({ length: SAMPLES + 1 }, (_, i) => (end * i) / SAMPLES);
    return places.map((x) => [x, shape(x, { shape: formula })]);
  },
  run: (files, model) => runLive(files, model, (news) => reply({ news })),
  judge,
  pack,
};

onmessage = async ({ data: { service, values } }: MessageEvent<Request>): Promise<void> => {
  try {
    reply({ value: await Reflect.apply(services[service], undefined, values) });
  } catch (error) {
    reply({ error: describeFailure(error).message });
  }
};
