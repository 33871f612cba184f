import type { AsyncOptions, ReadOptions } from '../base/source.js';
import type { PushSettings } from '../engine/stream/push-parser.js';
import type { ProgressOptions } from '../resolve/pump.js';

/** The options of `streamElements`, which an `EventParser` takes too. */
export interface StreamOptions extends AsyncOptions<ReadOptions>, ProgressOptions {
  /** `false` leaves the external DTD unread, even with a resolver. */
  externalDtd?: boolean | undefined;
  /** `false` leaves out the DTD's default attributes. */
  defaultAttributes?: boolean | undefined;
}

/** @internal */
export function settingsOf(options: StreamOptions, pausesAtEntities: boolean): PushSettings {
  const { encoding, externalDtd, defaultAttributes } = options;
  return { encoding, externalDtd, defaultAttributes, skipDtdChecks: true, pausesAtEntities };
}
