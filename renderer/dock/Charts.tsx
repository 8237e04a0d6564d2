import { useEffect, type ReactNode } from 'react';
import { bareTolerance, editGoal, isAreaGoal, toleranceGoal } from '../state/goal.js';
import { crsOf, inputVertices } from '../state/select.js';
import { SIDE_NAMES, useApp, type State } from '../state/store.js';
import { startSweep, stopSweep, sweepTask, useSweep } from '../state/sweep.js';
import { bareUnitName } from '../text/distances.js';
import { Button } from '../ui/controls.js';
import { Chart, type Plot } from './Chart.js';

/** A larger input is charted only on request: it takes sixteen runs. */
const MOST_VERTICES_UNASKED = 2_000_000;

function conflictPlot({ runs }: State): Plot | undefined {
  const rounds = runs.map(
    ({ result }) => (result?.job.kind === 'simplify' && result.job.outcome?.conflictsByRound) || [],
  );
  const x = Array.from({ length: Math.max(...rounds.map(({ length }) => length)) }, (_, round) => round + 1);
  const series = rounds.map((values, side) => ({
    label: SIDE_NAMES[side],
    values: x.map((_, round) => values[round] ?? null),
  }));
  const ruled = series.slice(0, rounds[1].some(Boolean) ? 2 : 1);
  return x.length > 0 ? { title: 'Conflicts left after each round', xName: 'Round', x, series: ruled } : undefined;
}

export function Charts(): ReactNode {
  const state = useApp();
  const sweep = useSweep();
  const task = sweepTask(state);
  const key = JSON.stringify(task);
  const unasked = inputVertices(state) <= MOST_VERTICES_UNASKED;
  useEffect(() => {
    if (key && unasked && useSweep.getState().key !== key) void startSweep(key);
    return stopSweep;
  }, [key, unasked]);
  if (!task) return <p className="empty">There is nothing to chart yet.</p>;

  const [crs, square] = [crsOf(state), isAreaGoal(state)];
  const unit = bareUnitName(crs, square);
  const conflicts = conflictPlot(state);
  const isCharted = sweep.key === key;
  const swept = (title: string, figure: 'vertices' | 'faults'): ReactNode => (
    <Chart
      onPick={(tolerance) => editGoal(toleranceGoal(tolerance, crs, square))}
      plot={{
        title: `${title} against tolerance (${unit})`,
        xName: 'At',
        x: task.tolerances,
        logX: true,
        mark: bareTolerance(state),
        series: task.approaches.map((_, side) => ({
          label: SIDE_NAMES[side],
          values: task.tolerances.map(
            (x) =>
              sweep.points.find(({ approach, tolerance }) => approach === side && tolerance === x)?.[figure] ?? null,
          ),
        })),
      }}
    />
  );

  return (
    <div className="charts">
      {isCharted && sweep.points.length > 0 && !sweep.error ? (
        <>
          {swept('Vertices', 'vertices')}
          {swept('Faults', 'faults')}
        </>
      ) : (
        <div className="empty">
          {isCharted ? (sweep.error ?? 'Charting…') : 'Charting simplifies and checks both sides at eight tolerances.'}
          {(!isCharted || sweep.error) && (
            <Button onClick={() => void startSweep(key)}>Chart vertices and faults</Button>
          )}
        </div>
      )}
      {conflicts && <Chart plot={conflicts} />}
    </div>
  );
}
