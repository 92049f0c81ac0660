import { Camera } from './camera.js';
import { partOf } from './parts.js';
import { unpack, type Scene } from './scene.js';
import { View } from './view.js';

const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';

interface Shown {
  readonly view: View;
  readonly levels: Uint8Array;
  readonly onNodes: boolean;
  /** For its files. */
  readonly name: string;
}

/** Brings the figure to life, and returns the function that shows another step. */
export async function startZoom(figure: HTMLElement): Promise<(index: number) => void> {
  const scene = await unpack(figure.dataset);
  const camera = new Camera(scene);
  const select = partOf<HTMLSelectElement>(figure, 'select');
  let step = Infinity;
  let shown = draw(figure, scene, camera, select.selectedIndex, step);
  let request = 0;
  const redraw = (): void => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(() => (shown = draw(figure, scene, camera, select.selectedIndex, step)));
  };
  select.addEventListener('change', redraw);
  followPointer(figure, scene, camera, redraw);
  for (const link of figure.querySelectorAll<HTMLAnchorElement>('[data-save]')) {
    link.addEventListener('click', () => {
      const isSvg = link.dataset.save === 'svg';
      const content = isSvg
        ? new XMLSerializer().serializeToString(partOf(figure, 'svg'))
        : csv(scene, shown);
      URL.revokeObjectURL(link.href);
      link.href = URL.createObjectURL(new Blob([content], { type: isSvg ? 'image/svg+xml' : 'text/csv' }));
      link.download = `${shown.name}.${link.dataset.save}`;
    });
  }
  figure.hidden = false;
  return (index) => {
    step = index;
    redraw();
  };
}

function draw(figure: Element, scene: Scene, camera: Camera, run: number, step: number): Shown {
  const { model, file, indices, onNodes } = scene.runs[run];
  const lastIndex = indices.findLastIndex((index) => index <= step);
  const frame = Math.max(0, lastIndex);
  const levels = scene.frames[run][frame];
  const view = new View(scene, camera);
  const { width, height } = scene.pane;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(view.image(levels, scene.frames[run][indices.length], onNodes), 0, 0);
  partOf(figure, '.pane image').setAttributeNS(XLINK_NAMESPACE, 'xlink:href', canvas.toDataURL());
  partOf(figure, '.cells').setAttribute('d', view.cellsPath());
  partOf(figure, '.outline').setAttribute('d', view.outlinePath());
  partOf(figure, '.heading').textContent = `${model}, step ${indices[frame] + 1}`;
  partOf(figure, '.ticks').innerHTML = view.ticks(0) + view.ticks(1);
  return { view, levels, onNodes, name: `${file}-${indices[frame] + 1}` };
}

/** A plain turn of the wheel is left to scroll the page. */
function followPointer(figure: Element, { pane }: Scene, camera: Camera, redraw: () => void): void {
  const area = partOf<SVGSVGElement>(figure, '.pane');
  const offsetOf = ({ clientX, clientY }: MouseEvent): number[] => {
    const toFigure = partOf<SVGSVGElement>(figure, 'svg').getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toFigure);
    return [x - pane.left - pane.width / 2, pane.top + pane.height / 2 - y];
  };
  const zoom = (factor: number, offset?: number[]): void => {
    camera.zoom(factor, offset);
    redraw();
  };
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 60)), offsetOf(event));
  };
  let grip: number[] | undefined;
  area.addEventListener('wheel', onWheel, { passive: false });
  area.addEventListener('dblclick', (event) => zoom(event.shiftKey ? 0.5 : 2, offsetOf(event)));
  area.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    area.setPointerCapture(event.pointerId);
    grip = camera.pointAt(offsetOf(event));
  });
  area.addEventListener('pointermove', (event) => {
    if (!grip) return;
    camera.move(grip, offsetOf(event));
    redraw();
  });
  area.addEventListener('lostpointercapture', () => (grip = undefined));
  for (const button of figure.querySelectorAll<HTMLElement>('[data-zoom]'))
    button.addEventListener('click', () => zoom(Number(button.dataset.zoom)));
}

/** The damage in view. It is all numbers, so nothing needs quoting. */
function csv(
  { positions, origin, unit, range, palette, axes }: Scene,
  { view, levels, onNodes }: Shown,
): string {
  const sites: View['visible'] = onNodes
    ? [...new Set(view.visible.flatMap(([, ends]) => ends))].map((v) => [v, [v]])
    : view.visible;
  const digits = Math.max(0, -Math.ceil(Math.log10(unit)));
  const lastLevel = palette.length - 3;
  const rows = sites.map(([site, ends]) => {
    const mean = (axis: number): number =>
      ends.reduce((sum, v) => sum + positions[2 * v + axis], 0) / ends.length;
    const place = [0, 1].map((axis) => Number((origin[axis] + unit * mean(axis)).toFixed(digits)));
    const damage = range[0] + ((range[1] - range[0]) * levels[site]) / lastLevel;
    return [...place, levels[site] > lastLevel ? undefined : Number(damage.toFixed(2))];
  });
  return [[...axes, 'damage'], ...rows].map((row) => `${row}\r\n`).join('');
}
