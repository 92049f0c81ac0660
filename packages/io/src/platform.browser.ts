import { sha256 as hasher } from '@noble/hashes/sha2.js';
import { zlibSync } from 'fflate';
import type * as node from './platform.js';
import { MemoryStorage } from './storage/memory.js';

export const defaultStorage: typeof node.defaultStorage = new MemoryStorage();

export const sha256: typeof node.sha256 = (parts) =>
  parts.reduce((hash, part) => hash.update(part), hasher.create()).digest();

export const deflate: typeof node.deflate = (bytes) => zlibSync(bytes, { level: 1 });
