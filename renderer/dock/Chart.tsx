import { useEffect, useRef, type ReactNode } from 'react';
import UPlot from 'uplot';
import { useApp } from '../state/store.js';
import { formatCompact, formatCount, formatMeasure } from '../text/numbers.js';

/** The left side is solid and the right dashed, so that colour is never the only sign. */
const SERIES_STYLES = [{ colour: '--accent' }, { colour: '--fault', dash: [5, 4] }];

export interface Plot {
  title: string;
  xName: string;
  x: number[];
  /** For each side, a value at each x. */
  series: { label: string; values: (number | null)[] }[];
  /** Both axes are logarithmic, or just the vertical one. Either way it has room for 0. */
  logX?: boolean;
  /** Draws a line at this x. */
  mark?: number;
}

function optionsFor({ xName, series, logX, mark }: Plot, box: HTMLElement): UPlot.Options {
  const css = (name: string): string => getComputedStyle(box).getPropertyValue(name);
  const axis = {
    stroke: css('--muted'),
    font: `10px ${css('font-family')}`,
    grid: { stroke: css('--line'), width: 1 },
    ticks: { show: false },
  };
  const labels = (_: UPlot, splits: (number | null)[]): string[] =>
    splits.map((split) => (split === null ? '' : formatCompact(split)));
  const values = series.flatMap((one) => one.values).filter((value) => value !== null);
  const hasZero = values.includes(0);
  const top = 10 ** Math.ceil(Math.log10(Math.max(2, ...values)));
  const bottom = hasZero ? 0 : Math.min(top / 10, 10 ** Math.floor(Math.log10(Math.min(...values))));
  const powers = Array.from({ length: Math.round(Math.log10(top)) + 1 }, (_, power) => 10 ** power).filter(
    (power) => power >= bottom,
  );

  function drawMark(plot: UPlot): void {
    const x = mark ? plot.valToPos(mark, 'x', true) : -1;
    if (x < plot.bbox.left || x > plot.bbox.left + plot.bbox.width) return;
    plot.ctx.fillStyle = css('--text');
    plot.ctx.fillRect(Math.round(x), plot.bbox.top, devicePixelRatio, plot.bbox.height);
  }

  return {
    width: box.clientWidth,
    height: box.clientHeight,
    padding: [8, 14, 0, 0],
    cursor: { y: false, drag: { x: false, y: false } },
    legend: { mount: (_, legend) => box.nextElementSibling?.append(legend) },
    scales: {
      x: { time: false, distr: logX ? 3 : 1, range: (_, min, max) => (min < max ? [min, max] : [min / 2, max * 2]) },
      y: { distr: 4, asinh: 0.3, range: [bottom, top] },
    },
    axes: [
      {
        ...axis,
        size: 20,
        gap: 3,
        values: labels,
        ...(logX
          ? { splits: (plot) => [...plot.data[0]], filter: (_, splits) => splits }
          : { incrs: [1, 2, 5, 10, 20, 50] }),
      },
      { ...axis, size: 36, values: labels, splits: hasZero ? [0, ...powers] : powers, filter: (_, splits) => splits },
    ],
    series: [
      { label: xName, value: (_, x) => (x === null ? '' : formatMeasure(x)) },
      ...series.map(({ label }, side): UPlot.Series => {
        const { colour, dash } = SERIES_STYLES[side];
        return {
          label,
          dash,
          stroke: css(colour),
          width: 1.6,
          spanGaps: true,
          points: { size: 4, fill: css(colour) },
          value: (_, y) => (y === null ? '' : formatCount(y)),
        };
      }),
    ],
    hooks: { draw: [drawMark] },
  };
}

/** `onPick` hears the x nearest to a click. */
export function Chart({ plot, onPick }: { plot: Plot; onPick?(x: number): void }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const chart = useRef<UPlot>(undefined);
  const dark = useApp((state) => state.dark);
  const text = JSON.stringify(plot);

  useEffect(() => {
    const element = box.current;
    if (!element) return undefined;
    const drawn = JSON.parse(text) as Plot;
    const made = (chart.current = new UPlot(
      optionsFor(drawn, element),
      [drawn.x, ...drawn.series.map(({ values }) => values)],
      element,
    ));
    const observer = new ResizeObserver(() =>
      made.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [text, dark]);

  const described = plot.series.map(
    ({ label, values }) =>
      `${label}: ${values.flatMap((value, i) => (value === null ? [] : `${value} at ${plot.x[i]}`)).join(', ')}`,
  );
  return (
    <figure className="chart">
      <figcaption>{plot.title}</figcaption>
      <div
        ref={box}
        className="plot"
        role="img"
        aria-label={`${plot.title}. ${described.join('. ')}`}
        onClick={() => chart.current?.cursor.idx != null && onPick?.(plot.x[chart.current.cursor.idx])}
      />
      <div className="chart-legend" />
    </figure>
  );
}
