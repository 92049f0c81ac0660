import { crc32, deflateSync } from 'node:zlib';

interface Form {
  readonly depth?: number;
  /** 0 grey, 2 colour, 3 palette, 4 grey and alpha, 6 colour and alpha. */
  readonly type?: number;
  readonly interlaced?: boolean;
  /** Zeros appended to the image data. If negative, bytes are removed. */
  readonly excessByteCount?: number;
  readonly chunks?: Record<string, number[]>;
}

const PASSES = ['0088', '4088', '0448', '2044', '0224', '1022', '0112'].map((pass) => [...pass].map(Number));

/** A PNG file, written from the standard without the library that reads it. Each pixel is its list of samples. */
export function png(
  rows: number[][][],
  { depth = 8, type = 0, interlaced = false, chunks = {}, excessByteCount = 0 }: Form = {},
) {
  const word = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
  const chunk = (name: string, data: Iterable<number>) => {
    const body = Uint8Array.from([...Buffer.from(name), ...data]);
    return [...word(body.length - 4), ...body, ...word(crc32(body))];
  };
  const line = (pixels: number[][]) => {
    const bits = pixels.flat().map((sample) => sample.toString(2).padStart(depth, '0'));
    const bytes = bits.join('').match(/.{1,8}/g);
    return bytes ? [0, ...bytes.map((byte) => parseInt(byte.padEnd(8, '0'), 2))] : [];
  };
  const raw = (interlaced ? PASSES : [[0, 0, 1, 1]]).flatMap(([x, y, across, down]) =>
    rows.filter((_, j) => j % down === y).flatMap((row) => line(row.filter((_, i) => i % across === x))),
  );
  return Uint8Array.from([
    ...[137, 80, 78, 71, 13, 10, 26, 10],
    ...chunk('IHDR', [...word(rows[0].length), ...word(rows.length), depth, type, 0, 0, Number(interlaced)]),
    ...Object.entries(chunks).flatMap(([name, data]) => chunk(name, data)),
    ...chunk('IDAT', deflateSync(Buffer.concat([Uint8Array.from(raw)], raw.length + excessByteCount))),
    ...chunk('IEND', []),
  ]);
}
