// The data of an event-driven run's page, as timeline.cpp writes it.

/** A place in `TimelineData.texts`. */
type TextNumber = number;

/** A turn in which a party sent, tested, decided, halted or changed view. */
interface Turn {
  at: number;
  cause: "start" | "wake" | "message" | "quorum" | "timer" | "adversary";
  trigger?: TextNumber;
  /** Who sent the message that set it off, when, and as what kind. */
  from?: number;
  sent?: number;
  kind?: TextNumber;
  /** Set if what set it off came inside that message. */
  signer?: number;
  /** The party's view afterwards, unless that is 0. */
  view?: number;
  decides?: boolean;
  halts?: boolean;
  tests?: [text: TextNumber, passed: boolean][];
  sends?: TextNumber[];
}

interface PartyTimeline {
  turns: Turn[];
  sleeps: [from: number, until: number][];
  corrupt_from?: number;
  input?: string;
  decision?: { value: string; time: number; grade?: number };
}

interface TimelineData {
  parties: PartyTimeline[];
  texts: string[];
  end: number;
  /** No message was under way at the end, and no timer was running. */
  quiescent: boolean;
  /** Set if turns and sleep are left out from this instant on, to keep the page small. */
  until?: number;
}

interface EventRunData extends RunBasics {
  timeline: TimelineData;
  corrupt_messages: CorruptMessages;
}
