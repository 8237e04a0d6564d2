import { useEffect, type ReactNode } from 'react';
import { bareTolerance, editGoal, isAreaGoal, toleranceGoal } from '../state/goal.js';
import { crsOf, inputVertices } from '../state/select.js';
import { SIDE_NAMES, useApp, type State } from '../state/store.js';
import { startSweep, stopSweep, sweepTask, useSweep } from '../state/sweep.js';
import { bareUnitName } from '../text/distances.js';
import { SCOPES } from '../text/names.js';
import { Button } from '../ui/controls.js';
import { Chart, type Plot } from './Chart.js';

/** A larger input is charted only on request: it takes sixteen runs. */
const MOST_VERTICES_UNASKED = 2_000_000;

/** A side by its rules, or by its place if both have the same. */
function sideLabel({ project: { sides } }: State, side: number): string {
  return sides[0].scope === sides[1].scope ? SIDE_NAMES[side] : SCOPES[sides[side].scope];
}

/** A side without rules has no rounds to speak of. */
function conflictPlot(state: State): Plot | undefined {
  const rounds = state.runs.map(({ result }) =>
    result?.job.kind === 'simplify' && result.task.setup.approach.scope !== 'unconstrained'
      ? (result.job.outcome?.conflictsByRound ?? [])
      : [],
  );
  const x = Array.from({ length: Math.max(...rounds.map(({ length }) => length)) }, (_, round) => round + 1);
  const series = rounds
    .slice(0, rounds[1].length > 0 ? 2 : 1)
    .map((values, side) => ({ label: sideLabel(state, side), values: x.map((_, round) => values[round] ?? null) }));
  return x.length > 0 ? { title: 'Conflicts left after each round', xName: 'Round', x, series } : undefined;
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
          label: sideLabel(state, side),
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
