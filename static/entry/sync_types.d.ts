// What the device stores and sends. docs/reference/sync.md says what each part means.

export type Values = Record<string, any>;

/** A record at one moment. */
export interface Version {
  values: Values;
  deleted?: boolean;
  reach_id?: string;
  versions?: string[];
}

export interface Row extends Version {
  id: string;
  kind: string;
  order?: number;
  imported?: boolean;
}

export interface Change {
  id: string;
  kind: string;
  before?: Version;
  after: Version;
}

export interface Entry extends Version {
  id: string;
  record: string;
  kind: string;
  base?: Version | null;
  follows?: string[];
  seen?: boolean;
  voucher?: string;
}

/** An entry in the queue. Only release 0.1.0 gave the season as a number. */
export interface Item {
  seq: number;
  owner: string;
  ownerName: string;
  season: string | number;
  seasonName: string;
  entry: Entry;
  setAside?: boolean;
}

export interface Queue extends Omit<Item, "seq" | "entry"> {
  count: number;
  mine: boolean;
}

export interface Standing {
  id: string;
  mark: string;
  installation?: string;
  /** Why nothing can be sent: the server lacks the season, or is another installation. */
  absent?: "gone" | "elsewhere";
  /** The server has yet to be asked which of the sent entries it has. */
  inDoubt?: boolean;
  /** The device's copy may hold what the server has lost. */
  ahead?: boolean;
}

/** A season that the signed-in person may enter data in. */
export interface OpenSeason {
  id: string;
  name: string;
  program: string;
}

/** Where a sheet is: its date, reach and crew, and the reach's UUID. */
export interface Spot {
  place: Values;
  reachId?: string;
}

/** One thing that a person did, which Undo reverses as a whole. */
export interface Step {
  id: string;
  /** When it was last done or undone. It never repeats or runs backwards. */
  at: number;
  text: string;
  sheets: string[];
  changes: Change[];
  undone: boolean;
  /** Shared by the steps of one change to several seasons. */
  together?: string;
  moved?: { from: Spot; to: Spot };
}
