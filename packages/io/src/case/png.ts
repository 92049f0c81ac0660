import { InputError, type Warn } from '@eigenfracture/core';
import { decode, hasPngSignature, type DecodedPng } from 'fast-png';
import { Unzlib, zlibSync } from 'fflate';
import { bytesOf } from '../bytes.js';

const MOST_PIXELS = 100_000_000;
/** Where the header keeps each value, and where it ends. */
const [WIDTH, HEIGHT, DEPTH, COLOUR_TYPE, INTERLACE, HEADER_END] = [16, 20, 24, 25, 28, 33];
/** By colour type: the samples per pixel, and the chunks other than IDAT that affect them. Elsewhere PLTE is a hint. */
const COLOUR_TYPES: Record<number, [channelCount: number, ...chunkTypes: string[]]> = {
  0: [1, 'tRNS'],
  2: [3, 'tRNS'],
  3: [1, 'PLTE', 'tRNS'],
  4: [2],
  6: [4],
};
/** Deflate expands by a factor of at most 1032, so a slice inflates to at most 17 MB. */
const INFLATE_SLICE_BYTES = 2 ** 14;
/** The seven passes of an interlaced image: the first column and row of each, and its steps. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** The brightness of each pixel from 0 to `white`, row by row from the top. */
export interface Greys {
  readonly width: number;
  readonly height: number;
  readonly levels: Uint16Array;
  readonly white: number;
}

/** Colours count by their luma (ITU-R BT.601), and what is transparent lies on white. */
export function readGreys(bytes: Uint8Array, name: string, warn: Warn): Greys {
  const { width, height, data, channels, depth, palette, transparency } = readPng(bytes, name);
  const full = palette ? 255 : 2 ** depth - 1;
  const white = 0xffff;
  const levels = new Uint16Array(width * height);
  let [isColoured, isTransparent] = [false, false];
  for (let i = 0; i < levels.length; i++) {
    const samples = palette ? palette[data[i]] : data;
    if (!samples) throw damaged(name);
    const count = palette ? samples.length : channels;
    const at = palette ? 0 : i * channels;
    const red = samples[at];
    const green = count > 2 ? samples[at + 1] : red;
    const blue = count > 2 ? samples[at + 2] : red;
    const isKey = transparency?.every((value, k) => value === samples[at + k]);
    const opacity = isKey ? 0 : count % 2 === 0 ? samples[at + count - 1] / full : 1;
    isColoured ||= opacity > 0 && (red !== green || green !== blue);
    isTransparent ||= opacity < 1;
    const luma = (299 * red + 587 * green + 114 * blue) / (1000 * full);
    levels[i] = Math.round(white * (1 - opacity * (1 - luma)));
  }
  if (isColoured) {
    const [low, high] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)) / white);
    warn(
      `${name} has colours, which count by their brightness: from ${low.toFixed(2)} to ${high.toFixed(2)}, ` +
        'where black is 0 and white 1. To set the values yourself, save it in greys.',
    );
  }
  if (isTransparent) warn(`${name} has transparent pixels, which count as white.`);
  return { width, height, levels, white };
}

/** With one element of `data` for each sample, at any depth. */
function readPng(bytes: Uint8Array, name: string): DecodedPng {
  if (!hasPngSignature(bytes))
    throw new InputError(`${name} is not a PNG image, whatever its name. Open it and save it as PNG.`);
  if (bytes.length < HEADER_END) throw damaged(name);
  const [width, height] = [WIDTH, HEIGHT].map((at) => viewOf(bytes).getUint32(at));
  if (width * height > MOST_PIXELS)
    throw new InputError(
      `${name} has ${width} × ${height} pixels; the limit is ${MOST_PIXELS}. Scale it down.`,
    );
  try {
    return decodeChunks(bytes, width, height);
  } catch {
    throw damaged(name);
  }
}

function unpacked(png: DecodedPng): DecodedPng {
  const { width, height, depth, data: packed } = png;
  if (depth >= 8) return png;
  const stride = Math.ceil((width * depth) / 8);
  const data = new Uint8Array(width * height).map((_, i) => {
    const bit = (i % width) * depth;
    return (
      (packed[Math.floor(i / width) * stride + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1)
    );
  });
  return { ...png, data };
}

function decodeChunks(bytes: Uint8Array, width: number, height: number): DecodedPng {
  const [channelCount, ...chunkTypes] = COLOUR_TYPES[bytes[COLOUR_TYPE]];
  const chunks: Uint8Array[] = [];
  for (let at = HEADER_END; chunks.length === 0 || typeOf(chunks[chunks.length - 1]) !== 'IEND';)
    chunks.push(bytes.subarray(at, (at += viewOf(bytes).getUint32(at) + 12)));
  const dataChunks = chunks.filter((chunk) => typeOf(chunk) === 'IDAT');
  const otherChunks = chunks.filter((chunk) => [...chunkTypes, 'IEND'].includes(typeOf(chunk)));
  const header = bytes.subarray(0, HEADER_END);

  const passes = (bytes[INTERLACE] ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([x, y, across, down]) => {
    const [columns, rows] = [Math.ceil((width - x) / across), Math.ceil((height - y) / down)];
    const length = rows * (1 + Math.ceil((columns * channelCount * bytes[DEPTH]) / 8));
    return columns > 0 && rows > 0 ? [{ x, y, across, down, columns, rows, length }] : [];
  });
  let scanlines = inflateExactly(
    bytesOf(dataChunks.map((chunk) => chunk.subarray(8, -4))),
    passes.reduce((sum, { length }) => sum + length, 0),
  );
  if (bytes[DEPTH] >= 8 || !bytes[INTERLACE])
    return unpacked(decode(bytesOf([header, ...dataChunks, ...otherChunks]), { checkCrc: true }));

  // fast-png cannot interlace pixels of less than a byte, so it is given each pass as an image of its own.
  const data = new Uint8Array(width * height);
  const [first] = passes.map(({ x, y, across, down, columns, rows, length }) => {
    const own = zlibSync(scanlines.subarray(0, length), { level: 0 });
    scanlines = scanlines.subarray(length);
    const file = bytesOf([header, dataChunks[0].subarray(0, 8), own, new Uint8Array(4), ...otherChunks]);
    viewOf(file).setUint32(WIDTH, columns);
    viewOf(file).setUint32(HEIGHT, rows);
    viewOf(file).setUint32(HEADER_END, own.length);
    file[INTERLACE] = 0;
    const pass = unpacked(decode(file));
    pass.data.forEach((value, i) => {
      data[(y + down * Math.floor(i / columns)) * width + x + across * (i % columns)] = value;
    });
    return pass;
  });
  return { ...first, width, height, data };
}

/** Throws unless `stream` inflates to `byteCount` bytes, and stops at the first excess. fast-png checks neither. */
function inflateExactly(stream: Uint8Array, byteCount: number): Uint8Array {
  const output = new Uint8Array(byteCount);
  let offset = 0;
  const inflater = new Unzlib((part) => {
    // Throws a RangeError beyond the end of `output`.
    output.set(part, offset);
    offset += part.length;
  });
  for (let start = 0; start < stream.length; start += INFLATE_SLICE_BYTES)
    inflater.push(stream.subarray(start, start + INFLATE_SLICE_BYTES));
  if (offset < byteCount || byteCount === 0) throw new RangeError('The image data are incomplete.');
  return output;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const typeOf = (chunk: Uint8Array): string => String.fromCharCode(...chunk.subarray(4, 8));

function damaged(name: string): InputError {
  return new InputError(
    `${name} is damaged: its data are invalid or do not match its stated size. Copy it again, or open it and save it as PNG.`,
  );
}
