import Layer from 'ol/layer/Layer.js';
import type { FrameState } from 'ol/Map.js';
import ViewHint from 'ol/ViewHint.js';
import { notify } from '../state/messages.js';
import { TILE_PIXELS, type Block, type Drawing, type Order, type Picture } from './painter/protocol.js';

/** An earlier picture that would be blown up further than this shows nothing of use. */
const MOST_MAGNIFIED = 16;

const painter = new Worker(new URL('./painter/painter.worker.ts', import.meta.url), { type: 'module' });
painter.onerror = ({ message }) => notify('error', `The map could not be drawn. ${message ?? ''}`);

function blockInView({ viewState: { center, resolution: exact }, size, pixelRatio }: FrameState): Block {
  // Rounded, so that zooming in and out again finds the same tiles.
  const resolution = Number(exact.toPrecision(7));
  const span = (middle: number, pixels: number): [number, number] => [
    Math.floor((middle / resolution - pixels / 2) / TILE_PIXELS),
    Math.floor((middle / resolution + pixels / 2) / TILE_PIXELS),
  ];
  return { resolution, columns: span(center[0], size[0]), rows: span(-center[1], size[1]), pixelRatio };
}

/** Shows what the painter draws for one map, and slides and scales the last picture until the next one comes. */
export class PaintedLayer extends Layer {
  picture?: Omit<Picture, 'image'>;
  private readonly canvas = document.createElement('canvas');
  private drawing?: Drawing;
  private ordered?: { drawing: Drawing; block: Block };
  private serial = 0;

  /** `onBusy` hears whether the picture is behind the view or the drawing. */
  constructor(
    private readonly mapId: number,
    private readonly onBusy: (busy: boolean) => void,
  ) {
    super({ render: (frame) => this.place(frame) });
    this.canvas.className = 'painted';
    painter.addEventListener('message', ({ data }: MessageEvent<Picture>) => {
      if (data.map === mapId) this.receive(data);
    });
  }

  setDrawing(drawing?: Drawing): void {
    this.drawing = drawing;
    if (!drawing) this.picture = this.ordered = undefined;
    this.onBusy(drawing !== undefined);
    this.changed();
  }

  private receive({ image, ...picture }: Picture): void {
    if (!this.drawing) return image.close();
    this.picture = picture;
    this.canvas.width = image.width;
    this.canvas.height = image.height;
    this.canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(image);
    // At once, or the new picture would show for a frame in the old one's place.
    this.getMapInternal()?.renderSync();
  }

  /** Says whether the view is what was last ordered. */
  private order(drawing: Drawing, frame: FrameState): boolean {
    const block = blockInView(frame);
    const moving = frame.viewHints[ViewHint.ANIMATING] > 0 || frame.viewHints[ViewHint.INTERACTING] > 0;
    if (moving && block.resolution !== this.ordered?.block.resolution) return false;
    if (drawing !== this.ordered?.drawing || JSON.stringify(block) !== JSON.stringify(this.ordered.block)) {
      this.ordered = { drawing, block };
      painter.postMessage({ ...drawing, block, map: this.mapId, serial: ++this.serial } satisfies Order);
    }
    return true;
  }

  private place(frame: FrameState): HTMLElement {
    const { canvas, picture, drawing } = this;
    if (drawing) this.onBusy(!this.order(drawing, frame) || picture?.serial !== this.serial);
    const scale = (picture?.block.resolution ?? 0) / frame.viewState.resolution;
    canvas.style.display = picture && scale < MOST_MAGNIFIED ? '' : 'none';
    if (!picture) return canvas;
    const { columns, rows, resolution } = picture.block;
    const { center } = frame.viewState;
    const offset = (first: number, middle: number, pixels: number): number =>
      Math.round(((first * TILE_PIXELS - middle / resolution) * scale + pixels / 2) * frame.pixelRatio) /
      frame.pixelRatio;
    const [left, top] = [offset(columns[0], center[0], frame.size[0]), offset(rows[0], -center[1], frame.size[1])];
    canvas.style.width = `${(columns[1] - columns[0] + 1) * TILE_PIXELS}px`;
    canvas.style.height = `${(rows[1] - rows[0] + 1) * TILE_PIXELS}px`;
    canvas.style.transform = `translate(${left}px, ${top}px) scale(${scale.toPrecision(5)})`;
    return canvas;
  }
}
