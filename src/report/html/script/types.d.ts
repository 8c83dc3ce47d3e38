// A calendar as `preview/data.rs` writes it. Times are spelt as in the JSON of `calint expand`.

export type Severity = "error" | "warning" | "info";
export type Change = "added" | "removed" | "moved" | "changed";

export interface CalendarData {
  /** The time zones that the file names, the most used first. */
  zones: string[];
  events: CalendarEvent[];
  occurrences: Occurrence[];
  /** The most urgent first. */
  faults: Fault[];
  isCompared: boolean;
  /** Set where occurrences before or after that time are left out. */
  from?: string;
  until?: string;
  /** Says what is left out. */
  omission?: string;
  notes: string[];
}

export interface CalendarEvent {
  kind: "event" | "task" | "journal";
  title: string;
  uid?: string;
  location?: string;
  description?: string;
  url?: string;
  repeats?: string;
  status?: "cancelled" | "tentative";
  /** Indexes of faults, in order. */
  faults?: number[];
}

export interface Occurrence {
  event: number;
  start: string;
  end?: string;
  /** The time in its series that an override has been moved from. */
  movedFrom?: string;
  change?: Change;
  /** The same occurrence in the previous version, if it has moved or changed. */
  was?: Occurrence;
}

export interface Fault {
  /** The id of the element that tells of it. */
  anchor: string;
  severity: Severity;
  message: string;
  /** The date that it is about. */
  near?: string;
}

/** Times on the viewer's clock, in milliseconds, and days since 1970. */
export interface Times {
  start: number;
  end: number;
  firstDay: number;
  lastDay: number;
  isAllDay: boolean;
}

/** An occurrence in the viewer's time zone. */
export interface Entry extends Times {
  event: CalendarEvent;
  occurrence: Occurrence;
  /** `vacated` is the place that a moved occurrence had in the previous version. */
  change?: Change | "vacated";
  /** Where it was, or for a vacated place where it is now. */
  other?: Times;
  severity?: Severity;
}

/** What a view draws, and what it can ask for. */
export interface Scene {
  entries: Entry[];
  /** The day that the view is about. */
  day: number;
  today: number;
  /** The entry that a link has led to. */
  chosen: Entry | undefined;
  isListed(day: number): boolean;
  openEntry(entry: Entry): void;
  listDay(day: number): void;
  showDay(day: number): void;
  focusDay(day: number): void;
}
