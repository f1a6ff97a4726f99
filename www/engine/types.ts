// The engine's types, which are generated from Rust.

export type * from "../../pkg/full/headwater.js";

/** Hears how a long task is going. `share` runs from 0 to 1. */
export type Progress = (stage: string, share: number) => void;
