import { unzlibSync } from 'fflate';
import { bytesOf } from '../../bytes.js';
import { decodeText } from '../../text.js';
import { checkLimit, errorAt, quoted, type Place } from '../source.js';

type Attributes = Readonly<Record<string, string | undefined>>;

export interface DataArray {
  /** The element that holds it: `Points`, `Cells`, `PointData`, `CellData` or `FieldData`. */
  readonly section: string;
  readonly name: string;
  readonly isInteger: boolean;
  readonly components: number;
  values(): Float64Array;
}

type Reader = (view: DataView, at: number, littleEndian: boolean) => number;
const TYPES = new Map<string, [bytes: number, read: Reader]>([
  ['Int8', [1, (view, at) => view.getInt8(at)]],
  ['UInt8', [1, (view, at) => view.getUint8(at)]],
  ['Int16', [2, (view, at, little) => view.getInt16(at, little)]],
  ['UInt16', [2, (view, at, little) => view.getUint16(at, little)]],
  ['Int32', [4, (view, at, little) => view.getInt32(at, little)]],
  ['UInt32', [4, (view, at, little) => view.getUint32(at, little)]],
  ['Int64', [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  ['UInt64', [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  ['Float32', [4, (view, at, little) => view.getFloat32(at, little)]],
  ['Float64', [8, (view, at, little) => view.getFloat64(at, little)]],
]);
const SECTIONS = ['Points', 'Cells', 'PointData', 'CellData', 'FieldData'];
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The arrays of a VTK XML file. Raw appended data make it no well-formed XML, so its tags are simply scanned. */
export class VtuFile implements Place {
  readonly line = 0;
  readonly arrays: DataArray[] = [];
  readonly isFromMeshio: boolean;
  private head: Attributes = {};
  private readonly appended?: { readonly bytes: Uint8Array; readonly isRaw: boolean };
  private readonly offsets: number[] = [];
  private inflated = 0;

  constructor(
    readonly file: string,
    bytes: Uint8Array,
  ) {
    const opening = /<AppendedData\b([^<>]*)>\s*_/.exec(new TextDecoder('latin1').decode(bytes));
    if (opening) {
      const isRaw = attributesOf(opening[1]).encoding === 'raw';
      this.appended = { bytes: bytes.subarray(opening.index + opening[0].length), isRaw };
    }
    const text = decodeText(bytes.subarray(0, opening?.index));
    if (!opening && !text.includes('</VTKFile')) throw this.damaged('it ends before </VTKFile>');
    this.isFromMeshio = text.includes('created by meshio');
    let [section, pieces] = ['', 0];
    for (const { 0: whole, 1: tag, 2: rest, index } of text.matchAll(
      /<!--[^]*?(?:-->|$)|<(\w+)((?:[^<>"']|"[^"<]*"|'[^'<]*')*)>/g,
    )) {
      if (tag === 'VTKFile') this.head = attributesOf(rest);
      else if (tag === 'Piece') pieces++;
      else if (SECTIONS.includes(tag)) section = tag;
      else if (tag === 'DataArray')
        this.add(section, attributesOf(rest), () => contentAt(text, index + whole.length));
    }
    if (this.head.type !== 'UnstructuredGrid' || pieces > 1) {
      throw errorAt(
        this,
        `it holds ${pieces > 1 ? `${pieces} pieces` : `a VTK ${quoted(this.head.type ?? '')}`}, not one unstructured grid. ` +
          'In ParaView, apply Clean to Grid, and save that as .vtu.',
      );
    }
  }

  damaged(cause: string): Error {
    return errorAt(this, `${cause}. The file is damaged or cut off: copy or export it again.`);
  }

  private add(section: string, attributes: Attributes, content: () => string): void {
    const { Name: name = '', type = '', format, offset, NumberOfComponents: components } = attributes;
    if (!TYPES.has(type)) return;
    if (format === 'appended') this.offsets.push(Number(offset));
    const values = (): Float64Array => {
      try {
        if (format === 'ascii') return Float64Array.from(content().match(/\S+/g) ?? [], Number);
        const bytes = format === 'appended' ? this.appendedAt(Number(offset)) : fromBase64(content());
        return this.numbers(this.unpacked(bytes), type);
      } catch (error) {
        if ((error as Error).name === 'InputError') throw error;
        throw this.damaged(`the array ${quoted(name || section)} cannot be decoded`);
      }
    };
    const isInteger = type.includes('Int');
    this.arrays.push({ section, name, isInteger, components: Number(components || 1), values });
  }

  private appendedAt(offset: number): Uint8Array {
    const { bytes = new Uint8Array(), isRaw } = this.appended ?? {};
    if (isRaw) return bytes.subarray(offset);
    const end = this.offsets.reduce(
      (least, next) => (next > offset ? Math.min(least, next) : least),
      bytes.length,
    );
    return fromBase64(new TextDecoder().decode(bytes.subarray(offset, end)).split('<', 1)[0]);
  }

  /** The header is the length; if compressed, the number of blocks, their size, the last one's, and each one's as stored. */
  private unpacked(bytes: Uint8Array): Uint8Array {
    const { header_type: type = 'UInt32', compressor } = this.head;
    const word = type === 'UInt64' ? 8 : 4;
    const take = (start: number, length: number): Uint8Array => {
      if (!(start + length <= bytes.length)) throw new RangeError('The data end too soon.');
      return bytes.subarray(start, start + length);
    };
    const [first] = this.numbers(take(0, word), type);
    if (!compressor) return take(word, first);
    if (compressor !== 'vtkZLibDataCompressor') {
      throw errorAt(
        this,
        `${quoted(compressor)} is not supported. Save the file with zlib, or with no compression.`,
      );
    }
    if (first === 0) return new Uint8Array();
    const [full, last, ...stored] = this.numbers(take(word, (first + 2) * word), type);
    const length = (first - 1) * full + (last || full);
    checkLimit('unpacked bytes', (this.inflated += length), this);
    const whole = new Uint8Array(length);
    let start = (first + 3) * word;
    stored.forEach((size, block) => {
      const out = whole.subarray(block * full, (block + 1) * full);
      if (unzlibSync(take(start, size), { out }).length !== out.length)
        throw new RangeError('A block is too short.');
      start += size;
    });
    return whole;
  }

  private numbers(bytes: Uint8Array, type: string): Float64Array {
    const [size, read] = TYPES.get(type) ?? [1, () => NaN];
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const littleEndian = this.head.byte_order !== 'BigEndian';
    return new Float64Array(Math.floor(bytes.length / size)).map((_, i) =>
      read(view, size * i, littleEndian),
    );
  }
}

function attributesOf(text: string): Attributes {
  const plain = (value: string): string =>
    value.replace(
      /&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-f]{1,5}));/gi,
      (whole, name?: string, code?: string) =>
        name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(Number(`0${code}`)),
    );
  const pairs = text.matchAll(/\b(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
  return Object.fromEntries(Array.from(pairs, ([, name, double, single]) => [name, plain(double ?? single)]));
}

/** VTK may put information keys into an array, before or after its values. */
function contentAt(text: string, start: number): string {
  if (text[start - 2] === '/') return '';
  return text
    .slice(start, text.indexOf('</DataArray', start))
    .replace(/<InformationKey[^]*<\/InformationKey>/, ' ');
}

/** The header may be encoded by itself, which leaves padding in the middle. */
function fromBase64(text: string): Uint8Array {
  return bytesOf(text.split(/=+/).map((part) => Uint8Array.fromBase64(part)));
}
