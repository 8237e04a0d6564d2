import type { ReactNode } from 'react';
import type { Outcomes, RankSettings } from '../../service/api.js';
import { detailOf } from '../state/cuts.js';
import { edit } from '../state/history.js';
import { about } from '../state/select.js';
import { setState, useApp } from '../state/store.js';
import { titled } from '../text/names.js';
import { formatCount, formatVertices, parseCount } from '../text/numbers.js';
import { SelectField } from '../ui/controls.js';
import { StepSlider } from '../ui/StepSlider.js';
import { TextField } from '../ui/TextField.js';

const SLIDER_STEPS = 200;

function DetailSlider({ rank }: { rank: Outcomes['rank'] }): ReactNode {
  const detail = useApp((state) => detailOf(state, rank));
  const { before, fewest } = rank;
  const counts = Array.from({ length: SLIDER_STEPS + 1 }, (_, step) =>
    Math.round(before * (Math.max(1, fewest) / before) ** (step / SLIDER_STEPS)),
  );

  function commit(typed: string): boolean {
    const count = parseCount(typed);
    if (count) setState({ detail: count });
    return count !== undefined;
  }

  return (
    <>
      <div className="row">
        <TextField
          className="grow amount number"
          label="Vertices to keep"
          text={formatCount(detail)}
          expects="Type a number of vertices."
          onCommit={commit}
        />
        vertices
      </div>
      <StepSlider
        label="Detail"
        value={detail}
        valueText={formatVertices(detail)}
        steps={[...new Set([...counts, detail])].sort((a, b) => b - a)}
        onChange={(count) => setState({ detail: count })}
      />
    </>
  );
}

export function DetailPanel(): ReactNode {
  const job = useApp(({ runs }) => runs[0].result?.job);
  const rank = useApp(({ project }) => project.rank);
  const change = (changed: RankSettings): void => edit('change of ranking', { rank: { ...rank, ...changed } });
  return (
    <div className="goal stack">
      <p className="hint">
        Ranks every vertex once. The map then follows the slider as you drag, and obeys the rules at every stop.
      </p>
      {job?.kind === 'rank' && job.outcome && <DetailSlider rank={job.outcome} />}
      <SelectField
        label="Objective"
        value={rank?.objective ?? 'sum'}
        choices={titled(about().objectives)}
        onChange={(objective) => change({ objective })}
      />
      <SelectField
        label="Algorithm"
        value={rank?.algorithm ?? 'greedy'}
        choices={titled(about().algorithms)}
        onChange={(algorithm) => change({ algorithm })}
      />
    </div>
  );
}
