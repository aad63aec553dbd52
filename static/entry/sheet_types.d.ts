// What the sheets' controls need of the records, the season and the open sheet.

import type { SheetKind } from "./sheet_kinds.js";

/** A value for each column of one file. */
export type Values = Record<string, any>;
export type Texts = Record<string, string>;
export type Place = Record<string, string>;

/** A record; one that is still being typed has no `id` or `order`. */
export interface Row {
  id?: string;
  order?: number;
  kind: string;
  values: Values;
}

export interface Column {
  name: string;
  label: string;
  kind: "text" | "yes_no" | "date" | "time" | "integer" | "number";
  required: boolean;
  choices: (string | number)[];
  default: string | number | null;
  minimum: number;
  sheet_place?: number;
  /** Only a program's own field may have these. */
  is_position?: boolean;
  repeats?: boolean;
}

export interface Finding {
  level: string;
  code: string;
  message: string;
}

/** The importer's tables, from surveys/format/reading/spellings.py. */
export interface Spellings {
  file_headings: Record<string, Texts>;
  values: Record<string, Texts>;
  yes_or_no?: Texts;
  clip_answers: Texts;
  not_observed: string[];
  no_tag: string[];
  unnumbered: string[];
  mark_words: Texts;
  total: string;
  error_cell: string;
  mm_per_unit: Record<string, number>;
  grams_per_unit: Record<string, number>;
}

/** From surveys/entry/sheet_setup.py. A device that last had a signal under 0.1.0 lacks the optional parts. */
export interface Setup {
  name: string;
  species: string;
  live_tagging: boolean;
  limits: Record<string, any>;
  reaches: { name: string; method: string }[];
  areas: string[];
  scars: string[];
  columns: Record<string, Record<string, Column>>;
  headings: Texts;
  missing: string[];
  spellings?: Spellings;
  unused_kinds?: string[];
  has_tags?: boolean;
  fish_per_card?: number | null;
  so_far?: {
    pitched: [reach: string, date: string, carcasses: number, singles: number][];
    tallies: [atFence: boolean, sex: string, count: number][];
    unmarked: [sex: string, spawned: number | null, carcasses: number][];
  };
}

export interface SeasonOnDevice {
  id: any;
  setup: Setup;
  state: { wholeDays: string[]; held?: string[] };
  isUnsent(id?: string): boolean;
  records: {
    get(id?: string): Row | undefined;
    all(kind: string): Row[];
    onSheet(kind: string, place: Place): Row[];
    onDay(kind: string, place: Place): Row[];
    numbered(kind: string, column: string): Row[];
    withNumber(kind: string, column: string, label: string): Row[];
  };
}

export interface OpenSheet extends EventTarget, Omit<SheetKind, "place"> {
  name: string;
  key: string;
  place: Place;
  season: SeasonOnDevice;
  setup: Setup;
  preferences: Record<string, any>;
  said: { text: string; action?: string; failed?: boolean; record?: string; place?: Place };
  usual: Values;
  hasSets: boolean;
  undoText: string;
  /** When this device last changed the sheet, or 0. */
  lastStepAt: number;
  canUndo: boolean;
  canRedo: boolean;
  columns(values?: Values): Column[];
  uses(name: string): boolean;
  rows(kind?: string): Row[];
  /** A walk or a fence has a part in each species' season. Any other sheet is its own only part. */
  parts: OpenSheet[];
  whole?: OpenSheet;
  partOf(row: { id?: string }): OpenSheet;
  describeRow(row: Row): string;
  moveWarnings?(place: Place): string[];
  draft?: unknown;
  visitColumns: Column[];
  visit(): Row | undefined;
  contents(): Row[];
  read(texts: Values, kind?: string): Values;
  describe(values: Values, kind?: string): string;
  undo(): Promise<unknown>;
  redo(): Promise<unknown>;
  moveTo(place: Place): Promise<boolean>;
  moveRows(rows: Row[], place: Place): Promise<boolean>;
  removeRows(rows: Row[]): Promise<boolean>;
  removeSheet(): Promise<boolean>;
}

/** A piece of the sheet's page, drawn again with the sheet's rows after every change. */
export interface Part {
  element: HTMLElement;
  refresh(rows: Row[]): void;
}
