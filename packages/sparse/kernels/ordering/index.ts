export { dissect } from './dissection';
export { computeColumnCounts, computeParents, computePostorder } from './tree';
export { buildNodeGraph, setScratch } from './graph';
