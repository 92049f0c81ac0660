export * from './browser.js';
export { readCase } from './case/read.js';
export { readMesh } from './mesh/read.js';
export { diskStorage } from './storage/disk.js';
export { isDirectoryLocked } from './storage/lock.js';
