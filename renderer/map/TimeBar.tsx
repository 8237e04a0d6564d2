import { Pause, Play } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { timeSpan } from '../state/select.js';
import { getState, setState, useApp } from '../state/store.js';
import { IconButton, Select } from '../ui/controls.js';

const TICK_MS = 50;
/** Seconds of track time in a second of play. */
const SPEEDS = [
  { value: '10', label: '10 s a second' },
  { value: '60', label: '1 min a second' },
  { value: '600', label: '10 min a second' },
  { value: '3600', label: '1 h a second' },
  { value: '86400', label: '1 day a second' },
];
/** The first speed that plays everything within this many seconds is the default. */
const LONGEST_PLAY = 600;

function formatTime(seconds: number): string {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime()) ? `${seconds} s` : `${date.toISOString().slice(0, -5).replace('T', ' ')} UTC`;
}

export function TimeBar(): ReactNode {
  const [first, last] = useApp(useShallow((state) => timeSpan(state) ?? [0, 0]));
  const time = useApp((state) => state.time ?? first);
  const [playing, setPlaying] = useState(false);
  const [chosenSpeed, setSpeed] = useState<string>();
  const speed =
    chosenSpeed ?? (SPEEDS.find(({ value }) => (last - first) / Number(value) < LONGEST_PLAY) ?? SPEEDS[4]).value;
  const live = useApp(({ project }) => project.layers.some(({ source, visible }) => source.live && visible));

  // A slider at its end stays there while a live layer grows.
  useEffect(() => {
    const at = getState().time;
    if (at === undefined || at < first || at > last) setState({ time: live ? last : (first + last) / 2 });
    return () => {
      if (live && getState().time === last) setState({ time: undefined });
    };
  }, [first, last, live]);

  useEffect(() => {
    if (!playing) return undefined;
    const timer = setInterval(() => {
      const next = Math.min(last, (getState().time ?? first) + (Number(speed) * TICK_MS) / 1000);
      setState({ time: next });
      if (next === last) setPlaying(false);
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [playing, speed, first, last]);

  function toggle(): void {
    if (!playing && time >= last) setState({ time: first });
    setPlaying(!playing);
  }

  return (
    <div className="time-bar row">
      <IconButton icon={playing ? Pause : Play} label={playing ? 'Pause' : 'Play'} onClick={toggle} />
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={formatTime(time)}
        min={first}
        max={last}
        step="any"
        value={time}
        onChange={({ target }) => setState({ time: target.valueAsNumber })}
      />
      <output className="number">{formatTime(time)}</output>
      <Select className="quiet" label="Speed" value={speed} choices={SPEEDS} onChange={setSpeed} />
    </div>
  );
}
