// The JSON that the page and the reports are drawn from, as far as the checked scripts use it. docs/api.md describes it.

type Units = 'metric' | 'us';

interface ShownValue { part: string; key: string; label: string | null }

interface Mark { label: string; value: number }

interface SchematicItem {
  symbol: 'end' | 'basin' | 'vessel' | 'pipe' | 'gauge' | 'meter' | 'pump';
  part: string | null;
  title: string;
  values: ShownValue[];
  scale?: { min: number; max: number; marks: Mark[] };
}

interface SchematicLine { before: SchematicItem[]; branches: { items: SchematicItem[] }[]; after: SchematicItem[] }

interface Timeline extends ShownValue { marks: Mark[]; pumps: string[] }

interface Part { name: string; title: string; kind: string; keys: string[]; tiles: string[] }

interface Station {
  name: string;
  units: Units;
  parts: Part[];
  keys: Record<string, { label: string; unit: string; total: boolean; topic: string | null; alarms: string[] }>;
  running_key: string;
  schematic: SchematicLine[];
  timelines: Timeline[];
}

interface Frame { time: string; run: string }

interface Alarm { active: boolean; severity: 'warning' | 'critical'; cause: string | null }

interface State {
  frame: Frame | null;
  alarms: Record<string, Alarm>;
  blind: string[];
  pumps: Record<string, { health: string; label: string }>;
}

/** What the live page knows. The frame is null unless it is live. */
interface View { station: Station; state: State | null; frame: Frame | null; pump: string | null }

interface Trend { time_ms: number[]; series: Record<string, { mean: (number | null)[] }> }

interface Quality { status: string; reason: string; reasons?: string[] }

interface DayKey { label: string; unit: string; total: boolean; main: boolean; us_unit: string; us_scale: number; us_offset: number; decimals: number }

interface Day {
  date: string;
  finished: boolean;
  complete: boolean;
  remark: string | null;
  values: Record<string, Record<string, number | null>>;
  quality: Record<string, Record<string, Quality>>;
  alarms: { alarm: string; severity: 'warning' | 'critical' }[];
}

interface Days {
  time_zone: string;
  incomplete: string | null;
  keys: Record<string, DayKey>;
  today: Day;
  usual: { days: number; values: Day['values'] };
  days: Day[];
}
